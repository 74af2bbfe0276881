// Each solution is widened to progressions of solutions, which are then
// excluded, until none is left.

#include "Projection.h"

#include "cprog/Math/Lattice.h"
#include "cprog/Smt/Z3.h"

using namespace cprog;

namespace {

/// A convex set of solutions, and one of them.
struct Region {
  Condition cube;
  Values point;
  unsigned counter;

  /// A short step that moves the counter in the direction of `sign`, and comes
  /// no nearer to any bound that is less than `margin` away.
  std::optional<Values> findStep(int sign, const std::optional<Integer> &margin,
                                 Budget &budget) const {
    LinearExpr move = LinearExpr::variable(counter) * sign;
    Condition allowed = cube.mapAtoms([&](const Condition &atom) {
      LinearExpr change(atom.expr().terms, 0);
      if (atom.kind() == Condition::Kind::Zero)
        return Condition::zero(change);
      return margin && atom.expr().evaluate(point) >= *margin
                 ? Condition()
                 : Condition::nonNegative(change);
    }) && Condition::nonNegative(move - 1);
    std::optional<Values> best;
    constexpr int mostImprovements = 8;
    for (int i = 0; i <= mostImprovements; ++i) {
      // Without the first step the enumeration might not end.
      Budget brief(budget, 5 * unitsPerMillisecond);
      Solution step = best || margin
                          ? solveLinear(allowed, point.size(), brief)
                          : solveCondition(allowed, point.size(), budget);
      if (!step.exists())
        break;
      best = std::move(step.values);
      allowed =
          allowed && Condition::nonNegative(move.evaluate(*best) - 1 - move);
    }
    return best;
  }

  /// The counter's values along the line through the point.
  Progression along(const Values &step) const {
    Interval counts;
    for (const Condition &atom : cube.conjuncts())
      if (Integer slope = atom.expr().terms.dot(step); !slope.isZero())
        counts.intersect(
            Interval{-atom.expr().evaluate(point), {}}.dividedBy(slope));
    Interval range = Interval::point(point[counter]);
    range.addMultiple(step[counter], counts);
    return *Progression::within(range, point[counter], step[counter]);
  }

  std::vector<Progression> widen(Budget &budget) const {
    std::optional<Values> up = findStep(1, std::nullopt, budget);
    std::optional<Values> down = findStep(-1, std::nullopt, budget);
    if (up && down)
      return {*Progression::within({}, point[counter],
                                   gcd((*up)[counter], (*down)[counter]))};
    std::vector<Progression> found = {
        *Progression::within(Interval::point(point[counter]))};
    auto add = [&](const Progression &next) {
      if (found[0].range().isPoint())
        found.clear();
      if (found.empty() || !next.range().isPoint())
        found.push_back(next);
    };
    for (auto [sign, ray] : {std::pair(1, &up), std::pair(-1, &down)}) {
      if (*ray) {
        add(along(**ray));
        continue;
      }
      for (int64_t margin : {1 << 16, 256, 16, 1}) {
        if (std::optional<Values> step = findStep(sign, margin, budget)) {
          add(along(*step));
          break;
        }
      }
    }
    return found;
  }
};

} // namespace

/// Keeps a flow connected: it goes on using a tree of its edges, and it leaves
/// no node that it did not visit.
static Condition keepsConnected(const RunFormula &formula,
                                const Values &solution) {
  auto tree = formula.treeOf(solution);
  std::vector<Condition> parts;
  for (unsigned edge = 0; edge < formula.edges.size(); ++edge) {
    unsigned from = formula.network.source(edge);
    if (tree[formula.network.target(edge)] == edge)
      parts.push_back(Condition::nonNegative(formula.countOf(edge) - 1));
    else if (!tree[from] && from != RunFormula::source)
      parts.push_back(Condition::zero(formula.countOf(edge)));
  }
  return Condition::all(std::move(parts));
}

Projection::Projection(const RunFormula &formula, unsigned counter)
    : counter(counter), runs(Condition::all(formula.constraints)), all(formula),
      rest(formula) {}

std::optional<Projection> Projection::of(const System &zvass, unsigned counter,
                                         Budget &budget) {
  std::optional<RunFormula> formula = encodeRuns(zvass, budget);
  if (!formula || !formula->isComplete)
    return std::nullopt;
  return Projection(*formula, counter);
}

void Projection::learn(const Values &solution, Budget &budget) {
  Region region{runs.cubeAround(solution) && keepsConnected(all, solution),
                solution, counter};
  LinearExpr value = LinearExpr::variable(counter);
  for (const Progression &set : region.widen(budget)) {
    auto [remainder, isNew] = remainders.try_emplace(set.step());
    if (isNew) {
      remainder->second = value - rest.newVariable() * set.step();
      rest.constraints.push_back(
          Interval{0, set.step() - 1}.holding(remainder->second));
    }
    rest.constraints.push_back(
        !set.range().holding(value) ||
        Condition::nonZero(remainder->second - set.residue()));
    known.push_back(set);
  }
}

bool Projection::extend(Budget &budget) {
  if (complete)
    return true;
  Solution solution = rest.solve(solveCondition, budget);
  if (solution.exists())
    learn(solution.values, budget);
  complete = solution.isImpossible();
  return solution.outcome != Outcome::Unknown;
}

Solution Projection::findIn(const Interval &range, Budget &budget) {
  return all.solve(
      [&](const Condition &condition, unsigned variables, Budget &left) {
        return solveCondition(condition &&
                                  range.holding(LinearExpr::variable(counter)),
                              variables, left);
      },
      budget);
}

bool Projection::settle(const Integer &value, Budget &budget) {
  if (llvm::any_of(known, [&](auto &set) { return set.contains(value); }))
    return true;
  Solution member = findIn(Interval::point(value), budget);
  if (member.exists())
    learn(member.values, budget);
  if (!member.isImpossible())
    return member.exists();
  std::vector<Interval> kept;
  for (int sign : {-1, 1}) {
    // Bisects for the nearest member on this side.
    auto between = [&](const Integer &near, std::optional<Integer> far) {
      return sign > 0 ? Interval{near, std::move(far)}
                      : Interval{std::move(far), near};
    };
    Integer gapEnd = value;
    std::optional<Integer> nearest, probe;
    do {
      Solution found = findIn(between(gapEnd + sign, probe), budget);
      if (found.outcome == Outcome::Unknown)
        return false;
      if (found.exists())
        nearest = found.values[counter];
      else if (probe)
        gapEnd = *probe;
      if (nearest)
        probe = (gapEnd + *nearest) / 2;
    } while (nearest && abs(*nearest - gapEnd) > 1);
    for (Interval range : nearest ? outsideGaps : std::vector<Interval>()) {
      range.intersect(between(*nearest, std::nullopt));
      if (!range.isEmpty())
        kept.push_back(std::move(range));
    }
  }
  outsideGaps = std::move(kept);
  return true;
}

std::vector<Progression> Projection::possible(Budget &budget) const {
  if (complete)
    return known;
  // The equations alone give a congruence.
  AffineLattice hull;
  for (unsigned i = 0; i < all.variables; ++i)
    hull.directions.insert(Vector::unit(i), budget);
  for (const Condition &part : runs.conjuncts())
    if (part.kind() == Condition::Kind::Zero &&
        !hull.intersect(part.expr(), budget))
      return {};
  Integer step;
  for (const auto &[pivot, row] : hull.directions.basis())
    step = gcd(step, row[counter]);
  std::vector<Progression> sets;
  for (Interval range : outsideGaps) {
    if (step.isZero())
      range.intersect(Interval::point(hull.point[counter]));
    if (auto set = Progression::within(range, hull.point[counter],
                                       std::max(step, Integer(1))))
      sets.push_back(std::move(*set));
  }
  return sets;
}
