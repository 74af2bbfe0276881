#ifndef CPROG_FACTS_REALISE_H
#define CPROG_FACTS_REALISE_H

#include "cprog/System/Run.h"

namespace cprog {

/// Finds start values and inputs on which a path of transitions reaches the
/// target.
Found<Witness> realise(const System &system, llvm::ArrayRef<unsigned> path,
                       Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_REALISE_H
