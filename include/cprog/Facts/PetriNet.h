#ifndef CPROG_FACTS_PETRINET_H
#define CPROG_FACTS_PETRINET_H

#include "cprog/Facts/Problem.h"
#include "cprog/Smt/Invariant.h"
#include "cprog/System/Run.h"

namespace cprog {

/// A monotone net that has every run of a system. Its places are the counters,
/// then the states, then a goal. A marking is a sparse vector.
struct PetriNet {
  struct Rule {
    /// None for a rule that moves from the target to the goal.
    std::optional<unsigned> transition;
    Vector needs;
    /// Sums of several places that must not be negative.
    std::vector<LinearExpr> sums;
    /// A test `x == c` becomes `x >= c`, and the update then loses the excess.
    Update update;
    std::vector<unsigned> testedExactly;
  };

  unsigned numPlaces() const { return initial.size(); }
  /// Whether the start may have this many tokens, place by place.
  bool startMayCover(const Vector &marking) const;
  /// What a condition on places says about the counters in a state.
  Condition atState(const Condition &condition, unsigned state) const;
  /// That no counter is negative, and that those never marked are 0.
  Invariant basicInvariant(const System &system) const;
  Found<Witness> realise(const System &system, llvm::ArrayRef<unsigned> fired,
                         Budget &budget) const;

  unsigned firstState, goal;
  /// Without the rules that can never fire, the places that can never be
  /// marked, and the places that have as many tokens as any run could want.
  std::vector<Rule> rules;
  /// By place, the most tokens at the start, if there is a bound.
  std::vector<std::optional<Integer>> initial;
  std::vector<bool> mayBeMarked;
  /// The first step or condition that is not monotone, if any.
  std::optional<std::string> inexact;
};

/// The system as a net, if its counters and matrices are non-negative.
struct AsPetriNet {
  static std::optional<AsPetriNet> prove(const Problem &problem,
                                         Budget &budget);

  std::optional<PetriNet> net;
  /// Why there is none.
  std::string obstacle;
};

} // namespace cprog

#endif // CPROG_FACTS_PETRINET_H
