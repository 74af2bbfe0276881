// Which rules of a net may fire, if a place that one of them raises or lowers
// is taken to get any number of tokens on that side.

#ifndef CPROG_SYSTEM_LIVERULES_H
#define CPROG_SYSTEM_LIVERULES_H

#include "cprog/Math/Interval.h"
#include "cprog/System/Net.h"

namespace cprog {

/// Clears the flags of the rules that no run of flagged rules has. Returns by
/// place the bounds that the others keep.
std::vector<Interval> keepRulesAfterStart(const Net &net,
                                          std::vector<bool> &isLive);
/// The same for runs from anywhere to the target.
void keepRulesBeforeTarget(const Net &net, const Condition &target,
                           std::vector<bool> &isLive);

} // namespace cprog

#endif // CPROG_SYSTEM_LIVERULES_H
