#ifndef CPROG_LIB_ENGINES_STATE_EQUATION_DIRECTEDSEARCH_H
#define CPROG_LIB_ENGINES_STATE_EQUATION_DIRECTEDSEARCH_H

#include "cprog/System/Net.h"

namespace cprog {

/// Looks for a run into a convex part of the target. It goes on from the
/// markings from which the rational state equation needs the fewest firings.
std::optional<Witness> searchTowards(const Net &net, const Condition &cube,
                                     Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_STATE_EQUATION_DIRECTEDSEARCH_H
