#include "cprog/Facts/Problem.h"

#include "cprog/Math/IntegerProgram.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

static void addLatticeFacts(const System &system, Facts &facts,
                            Budget &budget) {
  auto hulls = latticeHull(system, budget);
  if (!hulls)
    return;
  for (auto [state, hull] : llvm::enumerate(*hulls)) {
    std::vector<Condition> parts = {facts.linear[state],
                                    Condition::constant(hull.has_value())};
    if (hull)
      for (Congruence &congruence : hull->congruences(system.dimension())) {
        if (congruence.modulus.isZero())
          parts.push_back(Condition::zero(std::move(congruence.expr)));
        else
          facts.congruences[state].push_back(std::move(congruence));
      }
    facts.linear[state] = Condition::all(std::move(parts));
  }
}

/// The few facts at the end that exclude the target, in the program's names.
static std::string explain(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  unsigned variables = system.dimension();
  std::vector<Condition> facts;
  std::vector<std::string> texts;
  std::string text;
  llvm::raw_string_ostream os(text);
  auto printName = [&](unsigned i) { os << system.counters[i].name; };
  if (problem.facts.linear[system.end].isFalse())
    return "no run gets to the end";
  for (const Condition &fact : problem.facts.linear[system.end].conjuncts()) {
    facts.push_back(fact);
    fact.print(os, printName);
    texts.push_back(std::exchange(text, {}));
  }
  for (const Congruence &fact : problem.facts.congruences[system.end]) {
    facts.push_back(withQuotient(fact, variables));
    LinearExpr(fact.expr.terms, 0).print(os, printName);
    os << " ≡ " << -fact.expr.constant % fact.modulus << " (mod "
       << fact.modulus << ')';
    texts.push_back(std::exchange(text, {}));
  }
  for (size_t i = 0; i < facts.size() && !budget.exhausted(); ++i) {
    Condition dropped = std::exchange(facts[i], {});
    if (!solveLinear(Condition::all(facts) && system.target, variables, budget)
             .isImpossible()) {
      facts[i] = std::move(dropped);
      text += (text.empty() ? "" : " and ") + texts[i];
    }
  }
  if (budget.exhausted())
    return "";
  return text.empty() ? "no values satisfy the target" : text;
}

Finding cprog::runHull(const Problem &problem, Budget &budget) {
  // Other engines wait for the facts, so each analysis has a limit.
  constexpr uint64_t units = 300 * unitsPerMillisecond;
  const System &system = problem.system;
  if (system.dimension() * (system.transitions.size() + 1) > units / 16)
    return Finding::unknown("the system is too large");
  Facts facts(system);
  BoxAnalysis analysis(system);
  Budget forBoxes(budget, units / 2), forLattices(budget, units),
      forTarget(budget, units / 2);
  facts.boxes = analysis.forward(forBoxes);
  if (facts.boxes)
    for (auto [known, box] : llvm::zip(facts.linear, *facts.boxes))
      known = analysis.describe(box);
  addLatticeFacts(system, facts, forLattices);
  unsigned variables = system.dimension();
  Condition hit = facts.at(system.end, variables) && system.target;
  problem.facts = std::move(facts);
  if (!solveLinear(hit, variables, forTarget).isImpossible())
    return Finding::unknown("the hull meets the target");
  Finding finding = Finding::unreachable([&](Budget &) {
    return certifyInvariant(system, problem.facts.toInvariant(system));
  });
  finding.explain = [&](Budget &brief) { return explain(problem, brief); };
  return finding;
}
