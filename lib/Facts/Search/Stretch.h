#ifndef CPROG_LIB_FACTS_SEARCH_STRETCH_H
#define CPROG_LIB_FACTS_SEARCH_STRETCH_H

#include "cprog/Smt/Invariant.h"

namespace cprog {

/// The configurations that a search passed over, when it took many rounds of a
/// loop at once.
struct Stretch {
  /// About how long `describe` makes a list, in entries of small values. None
  /// if that has no end. The loop leads to `last`.
  std::optional<Integer> entries(llvm::ArrayRef<Integer> last) const;
  /// Says that the counters are at one of them. `invariant` gets the
  /// remainders.
  Condition describe(Invariant &invariant) const;

  const Transition *loop;
  Values first;
  /// None if the loop is never left.
  std::optional<Integer> rounds;
};

} // namespace cprog

#endif // CPROG_LIB_FACTS_SEARCH_STRETCH_H
