#include "cprog/Math/Ideal.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

static const Monomial &headOf(const Polynomial &polynomial) {
  return polynomial.terms()[0].monomial;
}

/// The multiple of `rule` whose highest term is `factor * monomial`.
static Polynomial liftedTo(const Polynomial &rule, const Monomial &monomial,
                           const Integer &factor, Budget &budget) {
  return multiply(Polynomial({{without(monomial, headOf(rule)),
                               factor * rule.denominator()}},
                             rule.terms()[0].factor),
                  rule, budget);
}

Ideal::Ideal(const Formula &formula, Budget &budget) {
  std::vector<Polynomial> open;
  for (const Formula &part : formula.conjuncts())
    if (part.kind() == Formula::Kind::Zero)
      open.push_back(part.polynomial());
  while (!budget.exhausted() && define(open, budget))
    continue;
  unsigned highestDegree = 0;
  for (Polynomial &equation : open) {
    highestDegree = std::max(highestDegree, equation.degree());
    insert(std::move(equation), budget);
  }
  complete(highestDegree + 1, budget);
}

bool Ideal::define(std::vector<Polynomial> &open, Budget &budget) {
  for (Polynomial &equation : open) {
    for (const auto &[monomial, factor] : equation.terms()) {
      if (monomial.size() != 1 || equation.slopeIn(monomial[0]).isZero())
        continue;
      Definition next{monomial[0], equation.solvedFor(monomial[0])};
      for (Polynomial &other : open)
        other = other.substitute(next.variable, next.value, budget);
      definitions.push_back(std::move(next));
      return true;
    }
  }
  return false;
}

void Ideal::insert(Polynomial equation, Budget &budget) {
  std::vector<Polynomial> open = {std::move(equation)};
  while (!open.empty() && !budget.exhausted()) {
    Polynomial next = reduce(std::move(open.back()), budget);
    open.pop_back();
    if (next.isZero())
      continue;
    next =
        (next * next.denominator()).over(gcd(next.content(), next.constant()));
    llvm::erase_if(basis, [&](const Polynomial &rule) {
      bool isReducible = divides(headOf(next), headOf(rule));
      if (isReducible)
        open.push_back(rule);
      return isReducible;
    });
    basis.push_back(std::move(next));
  }
}

void Ideal::complete(unsigned highestDegree, Budget &budget) {
  constexpr size_t mostRules = 12, mostPairs = 40;
  std::vector<std::pair<Monomial, Monomial>> done;
  auto crossNewPair = [&] {
    for (auto [i, a] : llvm::enumerate(basis)) {
      for (const Polynomial &b : llvm::ArrayRef(basis).take_front(i)) {
        Monomial meet = headOf(a) * without(headOf(b), headOf(a));
        std::pair heads(headOf(a), headOf(b));
        if (meet.size() > highestDegree ||
            meet.size() == a.degree() + b.degree() ||
            llvm::is_contained(done, heads))
          continue;
        done.push_back(std::move(heads));
        insert(liftedTo(a, meet, 1, budget) - liftedTo(b, meet, 1, budget),
               budget);
        return true;
      }
    }
    return false;
  };
  while (basis.size() <= mostRules && done.size() < mostPairs &&
         !budget.exhausted() && crossNewPair())
    continue;
}

Polynomial Ideal::reduce(Polynomial polynomial, Budget &budget) const {
  for (const auto &[variable, value] : definitions)
    if (polynomial.reads(variable))
      polynomial = polynomial.substitute(variable, value, budget);
  // A step changes no term above the one that it rewrites.
  for (size_t i = 0; i < polynomial.terms().size() && !basis.empty() &&
                     budget.spend(basis.size());) {
    const Polynomial::Term &term = polynomial.terms()[i];
    auto rule = llvm::find_if(basis, [&](const Polynomial &candidate) {
      return divides(headOf(candidate), term.monomial);
    });
    if (rule == basis.end()) {
      ++i;
      continue;
    }
    budget.spend(4 * polynomial.terms().size());
    polynomial =
        polynomial - liftedTo(*rule, term.monomial, term.factor, budget)
                         .over(polynomial.denominator());
  }
  return polynomial;
}

Formula Ideal::equations() const {
  std::vector<Formula> parts;
  for (const auto &[variable, value] : definitions)
    parts.push_back(Formula::zero(value - Polynomial::variable(variable)));
  for (const Polynomial &rule : basis)
    parts.push_back(Formula::zero(rule));
  return Formula::all(std::move(parts));
}
