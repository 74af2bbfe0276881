#ifndef CPROG_LIB_ENGINES_ONE_COUNTER_NETSEARCH_H
#define CPROG_LIB_ENGINES_ONE_COUNTER_NETSEARCH_H

#include "cprog/Facts/Finding.h"

#include <memory>

namespace cprog {

/// Decides a system of dimension 1 without guards on cycles, backwards over
/// arithmetic progressions. Division shrinks the numbers, so the work grows
/// with the digits of the target. The finding keeps `net` alive.
Finding searchNet(const std::shared_ptr<const System> &net, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_ONE_COUNTER_NETSEARCH_H
