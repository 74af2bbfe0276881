#include "cprog/System/StateEquation.h"

#include "Lemmas.h"

using namespace cprog;

StateEquation::StateEquation(const Net &net) : net(net), neighbours(net) {
  std::vector<Vector::Entries> sums(net.numPlaces());
  std::vector<bool> isReset(net.numPlaces());
  auto requireNatural = [&](LinearExpr value) {
    solver.require(Condition::nonNegative(std::move(value)));
  };
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    requireNatural(LinearExpr::variable(countOf(index)));
    for (const Net::Arc &arc : rule.arcs) {
      if (!arc.change.isZero())
        sums[arc.place].push_back({countOf(index), arc.change});
      if (arc.resets)
        isReset[arc.place] = true;
    }
  }
  for (auto [place, sum] : llvm::enumerate(sums)) {
    if (unsigned loss = lossOf(place); isReset[place]) {
      requireNatural(LinearExpr::variable(loss));
      sum.push_back({loss, -1});
    }
    tokens.emplace_back(Vector(std::move(sum)), net.initial[place]);
    requireNatural(tokens.back());
  }
}

Condition StateEquation::inCounts(const Condition &condition) const {
  return condition.mapExprs([&](const LinearExpr &expr) {
    return expr.substitute([&](unsigned variable) {
      return variable < tokens.size() ? &tokens[variable] : nullptr;
    });
  });
}

Literal StateEquation::implying(const Condition &condition) {
  return solver.implying(inCounts(condition));
}

void StateEquation::addLemma(Condition lemma) {
  solver.require(inCounts(lemma));
  lemmas.push_back(std::move(lemma));
}

Found<StateEquation::Solution>
StateEquation::solve(llvm::ArrayRef<Literal> assumptions, Budget &budget) {
  if (Outcome outcome = solver.solve(assumptions, budget);
      outcome != Outcome::Yes)
    return outcome;
  Values values = solver.values(lossOf(net.numPlaces()));
  budget.spend(2 * values.size());
  Solution solution{Vector::fromDense(
      llvm::ArrayRef(values).slice(countOf(0), net.rules.size()))};
  for (const LinearExpr &sum : tokens)
    solution.marking.push_back(sum.evaluate(values));
  return solution;
}

Found<StateEquation::Solution>
StateEquation::refine(llvm::ArrayRef<Literal> assumptions, Budget &budget) {
  while (true) {
    Found<Solution> solution = solve(assumptions, budget);
    if (!solution.exists())
      return solution;
    std::vector<Condition> found =
        findLemmas(net, neighbours, *solution, budget);
    if (found.empty())
      return solution;
    for (Condition &lemma : found)
      addLemma(std::move(lemma));
  }
}

Condition StateEquation::isUnused(unsigned rule) const {
  return Condition::nonNegative(-LinearExpr::variable(countOf(rule)));
}

bool StateEquation::keepDisabled(std::vector<unsigned> &rules,
                                 std::vector<unsigned> &others,
                                 Budget &budget) {
  while (!rules.empty()) {
    Literals assumptions;
    std::vector<Condition> guards;
    for (unsigned rule : llvm::concat<unsigned>(rules, others))
      assumptions.push_back(implying(isUnused(rule)));
    for (unsigned rule : rules)
      guards.push_back(net.rules[rule].guard());
    assumptions.push_back(implying(Condition::any(std::move(guards))));
    Found<Solution> solution = refine(assumptions, budget);
    if (!solution.exists()) {
      llvm::erase_if(others, [&](unsigned rule) {
        return !solver.isInCore(implying(isUnused(rule)));
      });
      return solution.isImpossible();
    }
    llvm::erase_if(rules, [&](unsigned rule) {
      return net.rules[rule].isEnabled(solution->marking);
    });
  }
  return false;
}

bool StateEquation::refuteFirstTurns(const Vector &counts,
                                     std::vector<unsigned> suspects,
                                     Budget &budget) {
  std::vector<unsigned> others;
  for (unsigned rule = 0; rule < net.rules.size(); ++rule)
    if (counts[rule].isZero())
      others.push_back(rule);
  if (!keepDisabled(suspects, others, budget))
    return false;
  // The lemma is stronger if some of them need no helpers to be dead.
  if (std::vector<unsigned> dead = suspects, none;
      !others.empty() && keepDisabled(dead, none, budget))
    std::tie(suspects, others) = std::pair(dead, none);
  std::vector<Condition> unused;
  for (unsigned rule : suspects)
    unused.push_back(isUnused(rule));
  Vector helpers;
  for (unsigned rule : others)
    helpers.set(countOf(rule), 1);
  addLemma(Condition::all(std::move(unused)) ||
           Condition::nonNegative({std::move(helpers), -1}));
  return true;
}
