#ifndef CPROG_LIB_ENGINES_ONE_COUNTER_PROJECTION_H
#define CPROG_LIB_ENGINES_ONE_COUNTER_PROJECTION_H

#include "cprog/Facts/RunFormula.h"
#include "cprog/Math/Progression.h"

#include <map>

namespace cprog {

/// The start values of one counter from which a Z-VASS reaches its target,
/// closed in on from below and from above. The work grows with the periods of
/// that set, and not with its bounds. Each step fails if the budget ends.
class Projection {
public:
  static std::optional<Projection> of(const System &zvass, unsigned counter,
                                      Budget &budget);

  /// Adds to `known`, or finds it complete. Finitely many calls complete it.
  bool extend(Budget &budget);
  /// Adds the value to `known`, or takes the gap around it out of `possible`.
  bool settle(const Integer &value, Budget &budget);

  bool isComplete() const { return complete; }
  /// Includes the whole set.
  std::vector<Progression> possible(Budget &budget) const;

  /// Included in the set.
  std::vector<Progression> known;

private:
  Projection(const RunFormula &formula, unsigned counter);

  Solution findIn(const Interval &range, Budget &budget);
  void learn(const Values &solution, Budget &budget);

  unsigned counter;
  Condition runs;
  /// All runs, and those that start outside `known`.
  RunFormula all, rest;
  /// By modulus, the counter's remainder in the variables of `rest`.
  std::map<Integer, LinearExpr> remainders = {{1, 0}};
  std::vector<Interval> outsideGaps{1};
  bool complete = false;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_ONE_COUNTER_PROJECTION_H
