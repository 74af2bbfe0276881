#ifndef CPROG_SMT_INVARIANT_H
#define CPROG_SMT_INVARIANT_H

#include "cprog/Math/Lattice.h"
#include "cprog/Math/Outcome.h"
#include "cprog/Math/Predicate.h"
#include "cprog/Smt/Certificate.h"
#include "cprog/System/System.h"

#include <functional>
#include <memory>

namespace cprog {

struct Invariant;

/// An invariant as a solver sees it. Its queries are one each for the start,
/// every transition and the target.
struct StatedInvariant {
  /// What a certificate needs if the invariant has unknowns of its own. These
  /// are terms over the array `now`.
  struct Support {
    /// In here, that array has the values before a step.
    std::string declarations;
    /// Empty, or by state what to assume before a step and to show after it.
    std::vector<std::string> assumed, demanded;
    /// For what the declarations take for granted.
    Certificate evidence;
  };

  /// It states `system`, and no earlier one.
  Certificate certificate() const;
  /// Whether Z3 finds every query `unsat`.
  Outcome check(Budget &budget) const;
  /// Whether it has more text than a solver checks in a second or so.
  bool isLong() const;
  /// From `conditions` or `predicates`, if there are such.
  std::optional<Predicate> predicateAt(unsigned state) const;

  const System &system;
  /// By state, an SMT-LIB term over the `now` symbols.
  std::vector<std::string> terms;
  /// Why it says something about the problem's system, if it is of another.
  std::string reduction;
  /// The same as conditions, if there are such.
  std::shared_ptr<const Invariant> conditions;
  /// Keeps `system` alive, unless that is the problem's.
  std::shared_ptr<const System> owner;
  /// Empty, or the same as `terms`.
  std::vector<Predicate> predicates;
  /// For the system of an outline, the states that it left out.
  std::vector<bool> isBypassed;
  /// If set, `system` is the problem's with more counters, which tally its
  /// steps and get these values at the start.
  std::optional<Update> talliesAtStart;
  Support support;
  /// If set, it stands in for `support`, which takes a while to find.
  std::function<Support()> findSupport;
};

/// By state, a condition that holds at the start, that every transition keeps,
/// and that excludes the target.
struct Invariant {
  explicit Invariant(const System &system)
      : dimension(system.dimension()), byState(system.states.size()) {}

  /// A variable for the remainder of `expr`, for use in `byState`.
  LinearExpr remainder(LinearExpr expr, Integer modulus);
  void require(unsigned state, Condition condition) {
    byState[state] = std::move(byState[state]) && std::move(condition);
  }
  StatedInvariant statedFor(const System &system) const;

  unsigned dimension;
  std::vector<Congruence> remainders;
  std::vector<Condition> byState;
};

/// Says that the counters from `firstVariable` on have exactly these values.
Condition equalTo(llvm::ArrayRef<Integer> values, unsigned firstVariable = 0);

} // namespace cprog

#endif // CPROG_SMT_INVARIANT_H
