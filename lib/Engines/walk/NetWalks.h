#ifndef CPROG_LIB_ENGINES_WALK_NETWALKS_H
#define CPROG_LIB_ENGINES_WALK_NETWALKS_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/Problem.h"

namespace cprog {

/// Fires the rules of a net at random, in another style on each walk.
Finding walkOnNet(const Problem &problem, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_WALK_NETWALKS_H
