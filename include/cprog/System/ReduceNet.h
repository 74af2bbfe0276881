#ifndef CPROG_SYSTEM_REDUCENET_H
#define CPROG_SYSTEM_REDUCENET_H

#include "cprog/System/Trail.h"

namespace cprog {

/// Shrinks a system that is one loop over the rules of a net, and returns
/// whether it has. Each new transition has the choices of some old ones in a
/// row, so a run needs no way back. The counters stay, though fewer are used.
/// With a record, it keeps to the reductions whose invariants that can state.
bool reduceNet(System &system, InvariantRecord *record, Budget &budget);

} // namespace cprog

#endif // CPROG_SYSTEM_REDUCENET_H
