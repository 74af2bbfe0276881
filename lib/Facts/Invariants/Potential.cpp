#include "Potential.h"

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

namespace {

class PotentialProgram {
public:
  PotentialProgram(const Outline &outline, const Facts &facts, unsigned degree,
                   Budget &budget)
      : outline(outline), facts(facts), degree(degree), budget(budget),
        templates(facts.size()) {}

  void addTemplate(unsigned state) {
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

  /// The potential after the move, less that before it, is a sum of products.
  void addMove(const Move &move, const Formula &guard) {
    Elimination system(Formula::all(facts[move.from]) && guard);
    std::vector<unsigned> unknowns;
    auto add = [&](Polynomial value, unsigned unknown) {
      system.dependents.push_back(std::move(value));
      unknowns.push_back(unknown);
    };
    for (const auto &[monomial, unknown] : templates[move.to])
      add(move.update.pullBack(monomial, budget), unknown);
    for (const auto &[monomial, unknown] : templates[move.from])
      add(-monomial, unknown);
    if (move.to == outline.end)
      add(-1, scale);
    normalise(system, budget);
    if (follows(Formula::constant(false), system.formula, Effort::Glance,
                budget))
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

  std::optional<Facts> solve() {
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
    Facts found(facts.size());
    for (auto [terms, claims] : llvm::zip(templates, found)) {
      Polynomial potential;
      for (const auto &[monomial, unknown] : terms)
        potential = potential + monomial * factors[unknown];
      if (Formula claim = Formula::nonNegative(potential); !claim.isTrue())
        claims.push_back(std::move(claim));
    }
    return found;
  }

private:
  struct Term {
    Polynomial monomial;
    unsigned unknown;
  };

  unsigned addUnknown(Interval range) {
    ranges.push_back(std::move(range));
    return ranges.size() - 1;
  }

  const Outline &outline;
  const Facts &facts;
  unsigned degree;
  Budget &budget;
  std::vector<std::vector<Term>> templates;
  std::vector<Interval> ranges;
  /// It stands for 1, which keeps the equations free of constants.
  unsigned scale = addUnknown({1, std::nullopt});
  std::vector<Condition> equations;
};

} // namespace

std::optional<Facts> cprog::findPotential(const Outline &outline,
                                          const Facts &facts, const Move &last,
                                          const Formula &guard, unsigned degree,
                                          Budget &budget) {
  constexpr size_t mostCases = 4;
  PotentialProgram program(outline, facts, degree, budget);
  std::vector<bool> leadsThere = outline.graph.reaching(last.from);
  for (unsigned state : outline.order)
    if (leadsThere[state] && state != outline.start)
      program.addTemplate(state);
  for (const Move &move : outline.moves)
    if (leadsThere[move.to])
      for (const Formula &cube : move.guard.cubes(mostCases))
        program.addMove(move, cube);
  program.addMove(last, guard);
  return program.solve();
}
