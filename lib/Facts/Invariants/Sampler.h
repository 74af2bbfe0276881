#ifndef CPROG_LIB_FACTS_INVARIANTS_SAMPLER_H
#define CPROG_LIB_FACTS_INVARIANTS_SAMPLER_H

#include "cprog/Facts/Walker.h"

namespace cprog {

/// Collects values at each state from random walks, the same on each run.
class Sampler {
public:
  explicit Sampler(const Outline &outline);

  /// Walks on from several solutions of a formula over the variables of a move,
  /// which implies its guard.
  void walkFrom(const Move &move, const Formula &formula, unsigned walks,
                Budget &budget);
  /// Walks on from the given values of those variables.
  void walkFrom(const Move &move, Values arguments, Budget &budget);

  /// Counters that are not live are 0 in them.
  llvm::ArrayRef<Values> at(unsigned state) const { return byState[state]; }
  bool hasReachedEnd() const { return !at(outline->end).empty(); }

private:
  void record(unsigned state, Values values);

  const Outline *outline;
  std::vector<std::vector<Values>> byState;
  Walker walker;
  /// Enough for some rounds of the loop with the largest steps.
  unsigned farReach = 16;
};

} // namespace cprog

#endif // CPROG_LIB_FACTS_INVARIANTS_SAMPLER_H
