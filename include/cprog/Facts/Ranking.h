#ifndef CPROG_FACTS_RANKING_H
#define CPROG_FACTS_RANKING_H

#include "cprog/Facts/Invariants.h"

namespace cprog {

/// A lexicographic ranking function, which shows that no run of an outline goes
/// on for ever. The levels are found one by one, by linear programs.
struct Ranking {
  /// Takes facts that have an outline.
  static Ranking of(const Invariants &facts, Budget &budget);

  /// A polynomial for each state of a strongly connected component of the
  /// moves that no earlier level lowers. Here a move may be a case of one.
  struct Level {
    std::map<unsigned, Polynomial> byState;
    /// The moves of the component that do not raise it, and those that lower it
    /// from a value that is not negative.
    std::vector<Move> keeping, lowering;
  };

  /// What a move of a level must do, over its variables.
  static Formula claimFor(const Level &level, const Move &move, bool lowers,
                          Budget &budget);

  std::vector<Level> levels;
  /// If the search failed, a move of a cycle that no level lowers.
  std::optional<Move> unranked;
};

} // namespace cprog

#endif // CPROG_FACTS_RANKING_H
