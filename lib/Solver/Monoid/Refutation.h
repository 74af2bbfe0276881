#ifndef CPROG_LIB_SOLVER_MONOID_REFUTATION_H
#define CPROG_LIB_SOLVER_MONOID_REFUTATION_H

#include "Engine.h"

#include "cprog/Solver/RunFormula.h"

namespace cprog {

/// `unreachable`, with a formula that has no solution as the certificate.
Finding refutationBy(RunFormula formula, const System &system);

} // namespace cprog

#endif // CPROG_LIB_SOLVER_MONOID_REFUTATION_H
