#ifndef CPROG_LIB_ENCODINGS_CAUSE_H
#define CPROG_LIB_ENCODINGS_CAUSE_H

#include "Subject.h"

namespace cprog::encodings {

/// Takes a solution that is proved to have no run.
Cause explainMissing(Subject &subject, llvm::ArrayRef<Integer> solution);

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_CAUSE_H
