#ifndef CPROG_LIB_SYSTEM_NET_LEMMAS_H
#define CPROG_LIB_SYSTEM_NET_LEMMAS_H

#include "cprog/System/StateEquation.h"

namespace cprog {

/// Conditions on the variables of the state equation that hold of every run,
/// and not of the solution.
std::vector<Condition> findLemmas(const Net &net, const Neighbours &neighbours,
                                  const StateEquation::Solution &solution,
                                  Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_SYSTEM_NET_LEMMAS_H
