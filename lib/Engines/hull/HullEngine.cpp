#include "cprog/Engines/Route.h"
#include "cprog/Facts/Hull.h"
#include "cprog/Math/IntegerProgram.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

/// The few facts at the end that exclude the target, in the program's names.
static std::string explain(const System &system, const Hull &hull,
                           Budget &budget) {
  unsigned variables = system.dimension();
  std::vector<Condition> facts;
  std::vector<std::string> texts;
  std::string text;
  llvm::raw_string_ostream os(text);
  auto printName = [&](unsigned i) { os << system.counters[i].name; };
  if (hull.linear[system.end].isFalse())
    return "no run gets to the end";
  for (const Condition &fact : hull.linear[system.end].conjuncts()) {
    facts.push_back(fact);
    fact.print(os, printName);
    texts.push_back(std::exchange(text, {}));
  }
  for (const Congruence &fact : hull.congruences[system.end]) {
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

static Finding missTarget(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  const Hull *hull = problem.await<Hull>(budget);
  if (!hull)
    return {};
  unsigned variables = system.dimension();
  Condition hit = hull->at(system.end, variables) && system.target;
  Budget brief(budget, 150 * unitsPerMillisecond);
  if (Solution point = solveLinear(hit, variables, brief);
      !point.isImpossible())
    return Finding::unknown(point.exists() ? "the hull meets the target"
                                           : "the hull may meet the target");
  Finding finding = Finding::unreachable(
      [&system, hull] { return hull->toInvariant(system).statedFor(system); });
  finding.explain = [&system, hull](Budget &forText) {
    return explain(system, *hull, forText);
  };
  return finding;
}

CPROG_DEFINE_ROUTE(hull) = {
    .name = "hull",
    .summary = "Bounds and congruences for each state",
    .method = "The affine lattice of each state, with intervals. Several other "
              "routes start from these facts.",
    .why = "the lattice hull and the bounds of the counters miss the target",
    .answers = Route::Answers::Unreachable,
    .evidence = Evidence::Invariant,
    .partOf = "monoid",
    .engines = {{missTarget, always<Promise::Good>}},
};
