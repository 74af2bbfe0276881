#ifndef CPROG_FACTS_HULL_H
#define CPROG_FACTS_HULL_H

#include "cprog/Facts/Boxes.h"
#include "cprog/Facts/Problem.h"
#include "cprog/Smt/Invariant.h"

namespace cprog {

/// Bounds, equations and congruences that hold at each state. Together they are
/// inductive.
struct Hull {
  /// Leaves out an analysis that would take long.
  static std::optional<Hull> prove(const Problem &problem, Budget &budget);

  /// The facts of a state, with a new variable for each quotient.
  Condition at(unsigned state, unsigned &variables) const;
  Invariant toInvariant(const System &system) const;

  std::vector<Condition> linear;
  /// Each with a positive modulus.
  std::vector<std::vector<Congruence>> congruences;
  /// The part of `linear` that `analysis` found, if it ended in time. Only that
  /// analysis knows which sums they bound.
  std::shared_ptr<const BoxAnalysis> analysis;
  std::optional<BoxAnalysis::Boxes> boxes;
};

/// The congruence as an equation, with one more variable.
Condition withQuotient(const Congruence &congruence, unsigned &variables);

/// By state, the smallest affine lattice that holds what runs reach (Granger;
/// Müller-Olm and Seidl). It is exact without guards. Fails if the budget ends.
std::optional<std::vector<std::optional<AffineLattice>>>
latticeHull(const System &system, Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_HULL_H
