#ifndef CPROG_LIB_FACTS_INVARIANTS_POTENTIAL_H
#define CPROG_LIB_FACTS_INVARIANTS_POTENTIAL_H

#include "Houdini.h"

namespace cprog {

/// What to look for.
struct PotentialShape {
  unsigned degree;
  /// Whether one move may lower it, to a value that the facts keep from being
  /// negative.
  bool mayRestart = false;
};

/// Looks for a polynomial at each state that is not negative at first, that no
/// move lowers, and that would be negative wherever `guard` allows the move
/// `last`. Returns that each is not negative.
std::optional<Facts> findPotential(const Outline &outline, const Facts &facts,
                                   const Move &last, const Formula &guard,
                                   PotentialShape shape, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_FACTS_INVARIANTS_POTENTIAL_H
