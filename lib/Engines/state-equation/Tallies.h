#ifndef CPROG_LIB_ENGINES_STATE_EQUATION_TALLIES_H
#define CPROG_LIB_ENGINES_STATE_EQUATION_TALLIES_H

#include "cprog/Facts/Finding.h"
#include "cprog/System/StateEquation.h"

namespace cprog {

/// The finding of an equation that has no solution in the target of the net.
Finding refutationBy(const std::shared_ptr<const StateEquation> &equation,
                     const Net &net, const System &system);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_STATE_EQUATION_TALLIES_H
