#ifndef CPROG_LIB_ENCODINGS_WAYS_H
#define CPROG_LIB_ENCODINGS_WAYS_H

#include "Arena.h"
#include "Offer.h"
#include "Query.h"

namespace cprog::encodings {

/// A move that a way takes once, or a number of times.
struct Leg {
  const Move *move;
  bool repeats = false;
  /// If set, a negative number of rounds stands for so many of this one.
  const Move *undo = nullptr;
};

/// A path from the start to the end, with each loop in closed form.
struct Way {
  std::vector<Leg> legs;
  /// Its given variables are the unknowns. Its terms are the start values, and
  /// then for each leg its parameters and, if it repeats, its rounds.
  Offer offer;
};

/// Each of them is a run for all values that its guard allows.
struct Ways {
  /// Null if the system is too large, or the budget ends before the first step.
  static std::unique_ptr<Ways> of(const Subject &subject, Budget &budget);

  /// The values around a leg.
  struct Stage {
    const Leg &leg;
    /// Of what its move reads or changes, before the round with the number of
    /// the variable `roundVariable(level)`.
    Assignment values;
    unsigned level;
    Polynomial rounds;
  };
  /// Goes along a way with terms that have no parameters. Fails if the budget
  /// ends.
  bool follow(const Way &way, llvm::ArrayRef<Polynomial> terms,
              llvm::function_ref<void(const Stage &)> visit,
              Budget &budget) const;
  /// The run of the subject for values that the guard allows.
  std::optional<Witness> runOf(const Way &way, const Point &point,
                               const Subject &subject, Budget &budget) const;

  Arena arena;
  /// By state, the moves that leave it, and the paths of its loop.
  std::vector<std::vector<Move>> exits, loops;
  std::vector<Way> all;
  /// Whether each run of the system goes one of these ways.
  bool hasEveryRun = true;
  /// If not, a loop without a closed form, where that is the reason.
  Place obstacle;
};

/// The values before the round `k` of a loop, of the counters that it changes,
/// if they are polynomials from the first round on. `start` has all it reads.
std::optional<Assignment> closedFormOf(const Move &loop,
                                       const Assignment &start, unsigned k,
                                       Budget &budget);
/// Exactly what it takes for a guard on the round `k` to hold in each of the
/// first `k` rounds, if there are any and `known` holds.
std::optional<Formula> inAllRounds(const Formula &guard, unsigned k,
                                   const Formula &known, Budget &budget);
/// The values of the variables that a move reads or changes.
Assignment argumentsOf(const Move &move, llvm::ArrayRef<Polynomial> counters,
                       llvm::ArrayRef<Polynomial> parameters);

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_WAYS_H
