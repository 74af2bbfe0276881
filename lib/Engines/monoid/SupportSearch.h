#ifndef CPROG_LIB_ENGINES_MONOID_SUPPORTSEARCH_H
#define CPROG_LIB_ENGINES_MONOID_SUPPORTSEARCH_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/Problem.h"

namespace cprog {

/// Requires that no cycle has a guard.
Finding growSupport(const Problem &problem, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_MONOID_SUPPORTSEARCH_H
