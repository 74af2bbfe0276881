#include "cprog/Facts/Hull.h"

using namespace cprog;

Condition cprog::withQuotient(const Congruence &congruence,
                              unsigned &variables) {
  return Condition::zero(congruence.expr - LinearExpr::variable(variables++) *
                                               congruence.modulus);
}

Condition Facts::at(unsigned state, unsigned &variables) const {
  std::vector<Condition> parts = {linear[state]};
  for (const Congruence &congruence : congruences[state])
    parts.push_back(withQuotient(congruence, variables));
  return Condition::all(std::move(parts));
}

Invariant Facts::toInvariant(const System &system) const {
  Invariant invariant(system);
  invariant.byState = linear;
  for (unsigned state = 0; state < linear.size(); ++state)
    for (const auto &[expr, modulus] : congruences[state])
      invariant.require(state,
                        Condition::zero(invariant.remainder(expr, modulus)));
  return invariant;
}
