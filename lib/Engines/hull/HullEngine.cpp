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

/// Whether the facts allow a step into the end after which the target holds.
/// They are sharper before such steps than where those meet.
static Outcome mayArrive(const Problem &problem, const Hull &hull,
                         Budget &budget) {
  const System &system = problem.system;
  if (system.start == system.end || !problem.graph.outgoing(system.end).empty())
    return Outcome::Yes;
  for (unsigned index : problem.graph.incoming(system.end)) {
    const Transition &t = system.transitions[index];
    auto [guard, update] = InputsAt{system.dimension()}.place(t.step, t.inputs);
    unsigned variables = system.dimension() + t.inputs.size();
    Condition hit =
        hull.at(t.from, variables) && guard && update.pullBack(system.target);
    if (Solution point = solveLinear(hit, variables, budget);
        !point.isImpossible())
      return point.outcome;
  }
  return Outcome::No;
}

static Finding missTarget(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  const Hull *hull = problem.await<Hull>(budget);
  if (!hull)
    return {};
  unsigned variables = system.dimension();
  Condition hit = hull->at(system.end, variables) && system.target;
  Budget brief(budget, 150 * unitsPerMillisecond);
  Solution point = solveLinear(hit, variables, brief);
  if (point.isImpossible()) {
    Finding finding = Finding::unreachable([&system, hull] {
      return hull->toInvariant(system).statedFor(system);
    });
    finding.explain = [&system, hull](Budget &forText) {
      return explain(system, *hull, forText);
    };
    return finding;
  }
  if (mayArrive(problem, *hull, brief) != Outcome::No)
    return Finding::unknown(point.exists() ? "the hull meets the target"
                                           : "the hull may meet the target");
  return Finding::unreachable([&system, hull] {
    Invariant invariant = hull->toInvariant(system);
    invariant.byState[system.end] = !system.target;
    return invariant.statedFor(system);
  });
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
    .engines = {{.run = missTarget,
                 .promise = always<Promise::Good>,
                 .readsInputs = true}},
};
