#ifndef CPROG_SYSTEM_PROBE_H
#define CPROG_SYSTEM_PROBE_H

#include "cprog/System/Run.h"

namespace cprog {

/// Walks at random from a few start values, and jumps over loops that leave no
/// choice. It calls `suffices` once on each state that it visits, until that is
/// true or the budget ends. The walks are the same on each call.
void probe(const System &system, llvm::function_ref<bool(unsigned)> suffices,
           Budget &budget);

} // namespace cprog

#endif // CPROG_SYSTEM_PROBE_H
