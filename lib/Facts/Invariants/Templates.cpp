#include "Templates.h"

#include "cprog/Math/Ideal.h"
#include "cprog/Math/PolynomialProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

/// All products of the factors up to a degree, from 1 on.
static std::vector<Polynomial> productsOf(llvm::ArrayRef<Polynomial> factors,
                                          unsigned degree, Budget &budget) {
  std::vector<Polynomial> products = {1};
  for (const Polynomial &factor : factors)
    for (size_t i = 0; i < products.size() && !budget.exhausted(); ++i)
      if (products[i].degree() + factor.degree() <= degree)
        products.push_back(multiply(products[i], factor, budget));
  return products;
}

void TemplateProgram::addTemplate(unsigned state) {
  Elimination system(Formula::all(facts[state]));
  std::vector<Polynomial> free;
  for (unsigned counter : outline.live[state].set_bits())
    free.push_back(Polynomial::variable(counter));
  system.dependents = free;
  system.solveEquations(Elimination::anyVariable, budget);
  llvm::erase_if(free, [&](const Polynomial &counter) {
    return !llvm::is_contained(system.dependents, counter);
  });
  for (Polynomial &monomial : productsOf(free, degree, budget))
    templates[state].push_back({std::move(monomial), addUnknown({})});
}

void TemplateProgram::require(const Move &move, const Formula &guard,
                              Claim claim) {
  Elimination system(Formula::all(facts[move.from]) && guard);
  std::vector<unsigned> unknowns;
  auto add = [&](Polynomial value, unsigned unknown) {
    system.dependents.push_back(std::move(value));
    unknowns.push_back(unknown);
  };
  for (const auto &[monomial, unknown] : templates[move.to])
    add(move.update.pullBack(monomial, budget) * claim.after, unknown);
  for (const auto &[monomial, unknown] : templates[move.from])
    add(monomial * claim.before, unknown);
  if (claim.isStrict)
    add(-1, scale);
  normalise(system, budget);
  if (follows(Formula::constant(false), system.formula, Effort::Glance, budget))
    return;
  std::vector<Polynomial> bounds;
  Formula premise = withoutRedundancy(system.formula, {}, budget);
  for (const Formula &part : premise.conjuncts())
    if (part.kind() == Formula::Kind::NonNegative)
      bounds.push_back(part.polynomial());
  for (const Polynomial &product : productsOf(bounds, degree, budget))
    add(-product, addUnknown({0, std::nullopt}));
  Ideal ideal(system.formula, budget);
  for (Polynomial &value : system.dependents)
    value = ideal.reduce(std::move(value), budget);
  for (auto &[monomial, factors] : factorsByMonomial(system.dependents))
    if (LinearExpr sum =
            LinearExpr(std::move(factors), 0).rename([&](unsigned k) {
              return unknowns[k];
            });
        !sum.isConstant())
      equations.push_back(Condition::zero(std::move(sum)));
}

std::optional<std::vector<Polynomial>> TemplateProgram::solve() {
  constexpr size_t mostUnknowns = 4000;
  if (ranges.size() > mostUnknowns || budget.exhausted())
    return std::nullopt;
  Simplex program(ranges.size());
  for (auto [unknown, range] : llvm::enumerate(ranges))
    program.restrict(unknown, range);
  for (const Condition &equation : equations)
    program.assume(equation);
  program.preferSmallValues();
  if (program.solve(budget) != Outcome::Yes)
    return std::nullopt;
  Values factors = program.point().numerators;
  std::vector<Polynomial> found(templates.size());
  for (auto [terms, sum] : llvm::zip(templates, found))
    for (const auto &[monomial, unknown] : terms)
      sum = sum + monomial * factors[unknown];
  return found;
}
