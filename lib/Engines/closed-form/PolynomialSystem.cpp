#include "PolynomialSystem.h"

#include "cprog/Smt/SmtWriter.h"

#include <set>

using namespace cprog;

static constexpr size_t mostTerms = 2000, highestDegree = 128;

bool cprog::isTooLarge(const Polynomials &polynomials,
                       const LinearExpr &polynomial) {
  return polynomial.terms.size() > mostTerms ||
         polynomial.bits() > maxValueBits ||
         polynomials.degree(polynomial) > highestDegree;
}

/// The newest variable that the equation has once, alone, and with factor ±1.
static std::optional<unsigned> solvableIn(const Polynomials &polynomials,
                                          const LinearExpr &equation) {
  for (const auto &[variable, factor] : llvm::reverse(equation.terms))
    if (polynomials.isVariable(variable) && abs(factor) == 1 &&
        llvm::count_if(equation.terms, [&](const Vector::Entry &term) {
          return llvm::is_contained(polynomials.factors(term.index), variable);
        }) == 1)
      return variable;
  return std::nullopt;
}

/// Whether substitution would give too many terms or too long numbers.
static bool wouldExplode(const Polynomials &polynomials, const LinearExpr &into,
                         unsigned variable, const LinearExpr &value) {
  double terms = 0;
  for (const Vector::Entry &term : into.terms) {
    size_t exponent = llvm::count(polynomials.factors(term.index), variable);
    double products = 1;
    for (size_t i = 1; i <= exponent; ++i)
      products *=
          static_cast<double>(value.terms.size() + i) / static_cast<double>(i);
    terms += products;
    if (exponent * value.bits() > maxValueBits)
      return true;
  }
  return terms > 20 * mostTerms;
}

bool PolynomialSystem::simplify(Polynomials &polynomials,
                                llvm::MutableArrayRef<LinearExpr> dependents,
                                Budget &budget) {
  while (true) {
    // Linear equations go first, since they make nothing larger.
    const Condition *best = nullptr;
    std::pair<unsigned, unsigned> bestRank;
    for (const Condition &part : condition.conjuncts()) {
      if (part.kind() != Condition::Kind::Zero)
        continue;
      if (std::optional<unsigned> variable =
              solvableIn(polynomials, part.expr()))
        if (std::pair rank(polynomials.degree(part.expr()), *variable);
            !best || rank < bestRank)
          std::tie(best, bestRank) = std::pair(&part, rank);
    }
    if (!best)
      return true;
    unsigned variable = bestRank.second;
    LinearExpr value = LinearExpr::variable(variable) -
                       best->expr() * best->expr().terms[variable];
    bool fits = true;
    auto substitute = [&](const LinearExpr &polynomial) {
      fits = fits && !wouldExplode(polynomials, polynomial, variable, value);
      if (!fits)
        return polynomial;
      LinearExpr result = polynomials.substitute(polynomial, variable, value);
      fits = budget.spend(8 + 8 * result.terms.size()) &&
             !isTooLarge(polynomials, result);
      return result;
    };
    condition = condition.mapExprs(substitute);
    for (LinearExpr &dependent : dependents)
      if (!dependent.isConstant())
        dependent = substitute(dependent);
    eliminated.emplace_back(variable, std::move(value));
    if (!fits)
      return false;
  }
}

void PolynomialSystem::complete(const Polynomials &polynomials,
                                Values &values) const {
  values.resize(polynomials.size());
  for (const auto &[variable, value] : llvm::reverse(eliminated))
    values[variable] = polynomials.evaluate(value, values);
}

void cprog::writePolynomialQuery(const Polynomials &polynomials,
                                 const Condition &condition,
                                 llvm::raw_ostream &os) {
  SmtWriter smt(os);
  std::vector<std::string> names(polynomials.size());
  std::set<unsigned> variables;
  condition.forEachVariable([&](unsigned monomial) {
    std::string product;
    for (unsigned variable : polynomials.factors(monomial)) {
      variables.insert(variable);
      product += " " + smt.nameOf(variable);
    }
    names[monomial] = polynomials.isVariable(monomial) ? smt.nameOf(monomial)
                                                       : "(*" + product + ")";
  });
  for (unsigned variable : variables)
    smt.declare(variable, variable + 1);
  smt.names = std::move(names);
  smt << "(assert " << condition << ")\n";
}
