#ifndef CPROG_LIB_FACTS_INVARIANTS_POWERS_H
#define CPROG_LIB_FACTS_INVARIANTS_POWERS_H

#include "cprog/System/Outline.h"

namespace cprog {

/// A counter that is only ever multiplied and divided by one number stays a
/// power of it, or 0, or such a multiple of the counter that it was copied
/// from. No polynomial says so, so this adds to the guards that such a division
/// is exact unless the counter is 1, or that other one. Returns whether it did.
bool addExactDivisions(Outline &outline, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_FACTS_INVARIANTS_POWERS_H
