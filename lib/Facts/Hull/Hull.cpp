#include "cprog/Facts/Hull.h"

using namespace cprog;

Condition cprog::withQuotient(const Congruence &congruence,
                              unsigned &variables) {
  return Condition::zero(congruence.expr - LinearExpr::variable(variables++) *
                                               congruence.modulus);
}

Condition Hull::at(unsigned state, unsigned &variables) const {
  std::vector<Condition> parts = {linear[state]};
  for (const Congruence &congruence : congruences[state])
    parts.push_back(withQuotient(congruence, variables));
  return Condition::all(std::move(parts));
}

Invariant Hull::toInvariant(const System &system) const {
  Invariant invariant(system);
  invariant.byState = linear;
  for (unsigned state = 0; state < linear.size(); ++state)
    for (const auto &[expr, modulus] : congruences[state])
      invariant.require(state,
                        Condition::zero(invariant.remainder(expr, modulus)));
  return invariant;
}

static void addLatticeFacts(const System &system, Hull &facts, Budget &budget) {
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

std::optional<Hull> Hull::prove(const Problem &problem, Budget &budget) {
  if (problem.whole) {
    const Hull *shared = problem.whole->await<Hull>(budget);
    return shared ? std::optional(*shared) : std::nullopt;
  }
  // Engines wait for this, so each analysis has a limit.
  constexpr uint64_t units = 300 * unitsPerMillisecond;
  const System &system = problem.system;
  Hull hull;
  hull.linear.resize(system.states.size());
  hull.congruences.resize(system.states.size());
  if (system.dimension() * (system.transitions.size() + 1) > units / 16)
    return hull;
  hull.analysis = std::make_shared<const BoxAnalysis>(system);
  Budget forBoxes(budget, units / 2), forLattices(budget, units);
  hull.boxes = hull.analysis->forward(forBoxes);
  if (hull.boxes)
    for (auto [known, box] : llvm::zip(hull.linear, *hull.boxes))
      known = hull.analysis->describe(box);
  addLatticeFacts(system, hull, forLattices);
  return budget.exhausted() ? std::nullopt : std::optional(std::move(hull));
}
