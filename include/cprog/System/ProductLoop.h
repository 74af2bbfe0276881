#ifndef CPROG_SYSTEM_PRODUCTLOOP_H
#define CPROG_SYSTEM_PRODUCTLOOP_H

#include "cprog/System/System.h"

namespace cprog {

/// If the state has just the loop of a product, and its other guards and the
/// target demand that the count is 0, one transition for all the rounds. Its
/// inputs are products.
std::optional<Transition> wholeProduct(const System &system, const Graph &graph,
                                       unsigned state);

/// By state, that those helpers are 0 which always are there. An outline takes
/// that for granted.
std::vector<Condition> findZeroHelpers(const System &system);

} // namespace cprog

#endif // CPROG_SYSTEM_PRODUCTLOOP_H
