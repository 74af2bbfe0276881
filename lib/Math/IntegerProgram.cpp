// Splits a condition into convex cases, as far as the solutions demand it.

#include "cprog/Math/IntegerProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

namespace {

struct Case {
  Simplex relaxation;
  /// The disjunctions that are still to be respected.
  std::vector<const Condition *> open;

  void assume(const Condition &condition) {
    for (const Condition &part : condition.conjuncts()) {
      if (part.isConvex())
        relaxation.assume(part);
      else
        open.push_back(&part);
    }
  }
};

} // namespace

static Solution solveCase(Case &current, Budget &budget);

static Solution split(Case &current, const Condition &disjunction,
                      Budget &budget) {
  llvm::erase(current.open, &disjunction);
  std::vector<Condition> sides;
  if (disjunction.isAtom())
    sides = *disjunction.cubes(2);
  Outcome outcome = Outcome::No;
  for (const Condition &option :
       sides.empty() ? disjunction.parts() : llvm::ArrayRef(sides)) {
    if (!budget.spend(current.relaxation.size()))
      return {};
    Case narrowed = current;
    narrowed.assume(option);
    Solution solution = solveCase(narrowed, budget);
    if (solution.exists())
      return solution;
    if (!solution.isImpossible())
      outcome = Outcome::Unknown;
    if (option.kind() == Condition::Kind::NonNegative)
      current.relaxation.assume(!option);
  }
  return {outcome};
}

static Solution solveCase(Case &current, Budget &budget) {
  if (Outcome outcome = current.relaxation.solve(budget);
      outcome != Outcome::Yes)
    return {outcome};
  RationalPoint point = current.relaxation.point();
  budget.spend(point.numerators.size() + 4 * current.open.size());
  for (const Condition *disjunction : current.open)
    if (!point.satisfies(*disjunction))
      return split(current, *disjunction, budget);
  Solution solution = findIntegerPoint(current.relaxation, budget);
  if (solution.exists())
    for (const Condition *disjunction : current.open)
      if (!disjunction->holds(solution.values))
        return split(current, *disjunction, budget);
  return solution;
}

/// Removes the variables that an equality fixes, and notes them in `values`.
static Condition propagateConstants(Condition condition, Values &values,
                                    Budget &budget) {
  constexpr int mostRounds = 16;
  for (int round = 0; round < mostRounds; ++round) {
    std::vector<Interval> bounds = boundsIn(condition, values.size());
    if (llvm::none_of(bounds, std::mem_fn(&Interval::isPoint)))
      break;
    for (auto [value, range] : llvm::zip(values, bounds))
      if (range.isPoint())
        value = *range.low;
    budget.spend(4 * condition.size());
    condition = condition.mapExprs(
        [&](const LinearExpr &expr) { return substituteFixed(expr, bounds); });
  }
  return condition;
}

Solution cprog::solveLinear(const Condition &condition, unsigned variables,
                            Budget &budget) {
  Values values(variables);
  Condition rest = propagateConstants(condition, values, budget);
  if (rest.isFalse())
    return {Outcome::No};
  budget.spend(4 * rest.size() + variables);
  Case all{Simplex(variables)};
  all.assume(rest);
  all.relaxation.preferSmallValues();
  std::vector<bool> occurs(variables);
  rest.forEachVariable([&](unsigned variable) { occurs[variable] = true; });
  for (unsigned i = 0; i < variables; ++i)
    if (!occurs[i])
      all.relaxation.restrict(i, Interval::point(0));
  Solution solution = solveCase(all, budget);
  if (!solution.exists())
    return solution;
  for (unsigned i = 0; i < variables; ++i)
    if (occurs[i])
      values[i] = std::move(solution.values[i]);
  return {Outcome::Yes, std::move(values)};
}
