#ifndef CPROG_FACTS_BLOCKS_H
#define CPROG_FACTS_BLOCKS_H

#include "cprog/System/Net.h"

namespace cprog {

/// How far some counts of rules could be fired.
struct Fired {
  Run run;
  Values marking;
  Vector left;
};

/// Looks for an order in which each rule fires as often as `counts` says, and
/// returns the best of so many attempts. It fires a rule in bulk and repeats
/// what has worked, so its effort hardly grows with the counts.
Fired fireInBlocks(const Net &net, const Values &marking, const Vector &counts,
                   unsigned attempts, Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_BLOCKS_H
