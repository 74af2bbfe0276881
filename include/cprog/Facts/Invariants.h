#ifndef CPROG_FACTS_INVARIANTS_H
#define CPROG_FACTS_INVARIANTS_H

#include "cprog/Facts/Outlined.h"

namespace cprog {

/// Polynomial equations and inequalities that hold at each state of a problem's
/// outline. Together they are inductive.
struct Invariants {
  /// Tries ever larger families of guesses, until the facts exclude the end.
  static std::optional<Invariants> prove(const Problem &problem,
                                         Budget &budget);
  /// The same for an outline that stands for no problem.
  static std::optional<Invariants> of(const Outline &outline, Budget &budget);

  /// The same with only the facts that it takes to exclude the end, if they do.
  Invariants essentials(Budget &budget) const;
  StatedInvariant statedFor(const System &system) const;

  /// Null for a system that is too large. It may have ghosts after the
  /// counters, which no guard reads.
  std::shared_ptr<const Outline> outline;
  std::vector<std::vector<Formula>> byState;
  bool excludesEnd = false;
  /// What the ghosts are, if they are quotients of counters.
  std::vector<Move::Parameter> quotients;
  /// Whether guards of the outline rely on a counter being a power.
  bool knowsPowers = false;
};

/// The facts that it takes to exclude the end, at each loop. None if they do
/// not exclude it, if the budget ends, or if the system is large and no engine
/// has found them yet.
std::vector<LoopInvariant> explainByInvariants(const Problem &problem,
                                               Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_INVARIANTS_H
