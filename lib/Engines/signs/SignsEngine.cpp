// Where a program guesses and a wrong guess leaves a counter that can never be
// emptied, the signs tell so at once. The search then follows right guesses.

#include "cprog/Engines/Route.h"
#include "cprog/Facts/Configurations.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SetVector.h"

#include <map>

using namespace cprog;

static Interval rangeOfSign(int sign) {
  if (sign == 0)
    return Interval::point(0);
  return sign > 0 ? Interval{1, {}} : Interval{{}, -1};
}

namespace {

class Signs : public Abstraction {
public:
  Values classesIn(const Interval &range) const override {
    Values signs;
    for (int sign : {0, 1, -1}) {
      Interval common = rangeOfSign(sign);
      common.intersect(range);
      if (!common.isEmpty())
        signs.emplace_back(sign);
    }
    return signs;
  }
  Values classesOf(const LinearExpr &expr, Classes signs) const override {
    return classesIn(rangeOf(expr, signs));
  }
  bool admits(const Condition &atom, Classes signs) const override {
    return rangeOf(atom.expr(), signs).admits(atom);
  }

private:
  static Interval rangeOf(const LinearExpr &expr, Classes signs) {
    Interval range = Interval::point(expr.constant);
    for (const auto &[counter, factor] : expr.terms)
      range.addMultiple(factor, rangeOfSign(signs[counter].sign()));
    return range;
  }
};

/// By state, the pairs of literals `x > 0` and `x < 0` under which no run
/// reaches the target. A literal paired with itself suffices alone.
class DoomedPairs : public Pruner {
public:
  explicit DoomedPairs(const System &system)
      : literals(2 * system.dimension()),
        doomed(system.states.size(),
               Table(literals, llvm::BitVector(literals, true))) {
    std::vector<Interval> wanted = boundsIn(system.target, system.dimension());
    llvm::BitVector wrong(literals);
    for (unsigned literal = 0; literal < literals; ++literal) {
      Interval common = rangeOfSign(signOf(literal));
      common.intersect(wanted[literal / 2]);
      wrong[literal] = common.isEmpty();
    }
    for (unsigned literal = 0; literal < literals; ++literal)
      if (!wrong[literal])
        doomed[system.end][literal] = wrong;
  }

  /// The table dooms too much until this has succeeded.
  [[nodiscard]] bool narrow(const Problem &problem, Budget &budget) {
    llvm::SetVector<unsigned> changed;
    for (unsigned state = 0; state < doomed.size(); ++state)
      changed.insert(state);
    while (!changed.empty()) {
      for (unsigned index : problem.graph.incoming(changed.pop_back_val())) {
        if (!budget.spend(literals * (16 + literals / 16)))
          return false;
        if (const Transition &t = problem.system.transitions[index]; refine(t))
          changed.insert(t.from);
      }
    }
    return true;
  }

  bool knowsAnything(unsigned state) const {
    return llvm::any_of(doomed[state], [](auto &row) { return row.any(); });
  }

  bool isHopeless(unsigned state,
                  llvm::ArrayRef<Integer> values) const override {
    llvm::SmallVector<unsigned, 32> holding;
    for (auto [i, value] : llvm::enumerate(values)) {
      if (value.isZero())
        continue;
      holding.push_back(literalOf(i, value.sign()));
      const llvm::BitVector &row = doomed[state][holding.back()];
      if (llvm::any_of(holding, [&](unsigned other) { return row[other]; }))
        return true;
    }
    return false;
  }

  Condition hopeless(unsigned state) const override {
    auto holds = [](unsigned literal) {
      return rangeOfSign(signOf(literal))
          .holding(LinearExpr::variable(literal / 2));
    };
    const Table &table = doomed[state];
    std::vector<Condition> cases;
    for (unsigned a = 0; a < literals; ++a)
      for (unsigned b : table[a].set_bits())
        if (a == b || (a < b && !table[a][a] && !table[b][b]))
          cases.push_back(holds(a) && holds(b));
    return Condition::any(std::move(cases));
  }

private:
  using Table = std::vector<llvm::BitVector>;

  static unsigned literalOf(unsigned counter, int sign) {
    return 2 * counter + (sign < 0 ? 1 : 0);
  }
  static int signOf(unsigned literal) { return literal % 2 == 0 ? 1 : -1; }

  /// For the literals that the update touches, those that they imply after it.
  static std::map<unsigned, std::vector<unsigned>>
  implications(const Update &update) {
    std::map<unsigned, std::vector<unsigned>> implied;
    update.forEachVariable([&](unsigned counter) {
      for (unsigned literal : {2 * counter, 2 * counter + 1})
        implied[literal].assign(update.find(counter) ? 0 : 1, literal);
    });
    for (const auto &[counter, value] : update.rows()) {
      if (value.terms.size() != 1)
        continue;
      const auto &[source, factor] = value.terms.front();
      for (int sign : {1, -1})
        if (int result = sign * factor.sign();
            (factor * sign + value.constant).sign() == result)
          implied[literalOf(source, sign)].push_back(
              literalOf(counter, result));
    }
    return implied;
  }

  /// Keeps the pairs that are still doomed after the transition.
  bool refine(const Transition &t) {
    auto implied = implications(t.step.update);
    Table before = doomed[t.to];
    for (const auto &[literal, results] : implied) {
      before[literal].reset();
      for (unsigned result : results)
        before[literal] |= doomed[t.to][result];
    }
    llvm::BitVector alone(literals), after;
    for (unsigned a = 0; a < literals; ++a) {
      after = before[a];
      for (const auto &[b, results] : implied)
        before[a][b] =
            llvm::any_of(results, [&](unsigned r) { return after[r]; });
      alone[a] = before[a][a];
    }
    bool changed = false;
    for (unsigned a = 0; a < literals; ++a) {
      before[a] |= alone;
      llvm::BitVector &row = doomed[t.from][a];
      if (alone[a] || !row.test(before[a]))
        continue;
      row &= before[a];
      changed = true;
    }
    return changed;
  }

  unsigned literals;
  std::vector<Table> doomed;
};

} // namespace

static StatedInvariant stateSigns(const System &system, const Pruner &pruner,
                                  const Configurations &seen) {
  Invariant invariant(system);
  invariant.byState =
      seen.describe(system.states.size(), [](llvm::ArrayRef<Integer> signs) {
        std::vector<Condition> parts;
        for (auto [i, sign] : llvm::enumerate(signs))
          parts.push_back(
              rangeOfSign(sign.sign()).holding(LinearExpr::variable(i)));
        return Condition::all(std::move(parts));
      });
  for (auto [state, known] : llvm::enumerate(invariant.byState))
    known = pruner.hopeless(state) || std::move(known);
  return invariant.statedFor(system);
}

static Finding followSigns(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  uint64_t literals = uint64_t{2} * system.dimension();
  if (system.states.size() * literals * (64 + literals / 8) > engineBytes / 4)
    return Finding::unknown("the system is too large");
  auto pruner = std::make_shared<DoomedPairs>(system);
  if (!pruner->narrow(problem, budget))
    return {};
  Budget share(budget, 300 * unitsPerMillisecond);
  if (auto seen = searchAbstractly(problem, Signs(), pruner.get(), share);
      seen.exists())
    return Finding::unreachable([&system, pruner, seen = *seen] {
      return stateSigns(system, *pruner, *seen);
    });
  if (llvm::none_of(system.transitions, [&](const Transition &t) {
        return problem.isOnCycle(t) && pruner->knowsAnything(t.to);
      }))
    return Finding::unknown("the signs rule out nothing");
  return searchConfigurations(
      problem, boundsIn(system.init, system.dimension()), pruner, budget);
}

CPROG_DEFINE_ROUTE(signs) = {
    .name = "signs",
    .summary = "Search that skips the runs which signs doom",
    .method =
        "Finds the pairs of signs that doom a run, and searches the rest.",
    .why = "the signs of the counters rule out most runs",
    .evidence = Evidence::Invariant,
    .engines = {{followSigns, always<Promise::Slight>}},
};
