#ifndef CPROG_FACTS_WALKER_H
#define CPROG_FACTS_WALKER_H

#include "cprog/Math/Interval.h"
#include "cprog/System/Outline.h"

#include <random>

namespace cprog {

/// Takes moves of an outline at random, the same ones on each run.
class Walker {
public:
  // NOLINTNEXTLINE(bugprone-random-generator-seed): answers must be repeatable.
  explicit Walker(const Outline &outline) : outline(&outline) {}

  /// Begins a walk, with a new liking for each move. With the same for all, no
  /// walk would stay in a loop.
  void restart();
  /// Values of so many variables that satisfy the formula.
  std::optional<Values> solve(const Formula &formula, unsigned variables,
                              Budget &budget);
  /// Whether the move can be taken. If so, its parameters follow the values.
  bool tryMove(const Move &move, Values &values, Budget &budget);
  /// The same for any move from the state. Null if there is none.
  const Move *tryMoves(unsigned state, Values &values, Budget &budget);

  std::minstd_rand random;
  /// How far from 0 the values that it picks may lie.
  Integer reach = 8;
  /// Whether it also picks small values, and those at the ends of a range.
  bool likesEdges = false;

private:
  Integer pick(const Interval &range);

  const Outline *outline;
  /// By move.
  std::vector<unsigned> liking;
};

} // namespace cprog

#endif // CPROG_FACTS_WALKER_H
