#include "cprog/Math/Polynomial.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;
using Term = Polynomial::Term;

static constexpr size_t mostTerms = 2000, highestDegree = 128;

std::strong_ordering cprog::compareMonomials(const Monomial &a,
                                             const Monomial &b) {
  if (a.size() != b.size())
    return a.size() <=> b.size();
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(),
                                                b.rbegin(), b.rend());
}

Monomial cprog::operator*(const Monomial &a, const Monomial &b) {
  Monomial product;
  std::ranges::merge(a, b, std::back_inserter(product));
  return product;
}

bool cprog::divides(const Monomial &divisor, const Monomial &monomial) {
  return std::ranges::includes(monomial, divisor);
}

Monomial cprog::without(const Monomial &a, const Monomial &b) {
  Monomial rest;
  std::ranges::set_difference(a, b, std::back_inserter(rest));
  return rest;
}

static bool isHigher(const Term &a, const Term &b) {
  return compareMonomials(a.monomial, b.monomial) > 0;
}

Polynomial::Polynomial(Integer constant) {
  if (!constant.isZero())
    sum.push_back({{}, std::move(constant)});
}

Polynomial::Polynomial(const LinearExpr &expr) {
  sum.reserve(expr.terms.size() + 1);
  for (const auto &[variable, factor] : llvm::reverse(expr.terms))
    sum.push_back({{variable}, factor});
  if (!expr.constant.isZero())
    sum.push_back({{}, expr.constant});
}

Polynomial::Polynomial(std::vector<Term> terms, Integer denominator)
    : sum(std::move(terms)), divisor(std::move(denominator)) {
  if (!llvm::is_sorted(sum, isHigher))
    std::ranges::sort(sum, isHigher);
  for (size_t i = 1; i < sum.size(); ++i)
    if (sum[i].monomial == sum[i - 1].monomial)
      sum[i].factor += std::exchange(sum[i - 1].factor, 0);
  llvm::erase_if(sum, [](const Term &term) { return term.factor.isZero(); });
  cancel();
}

void Polynomial::cancel() {
  if (divisor == 1)
    return;
  Integer common = gcd(gcd(content(), constant()), divisor) * divisor.sign();
  for (Term &term : sum)
    term.factor /= common;
  divisor /= common;
}

Polynomial Polynomial::variable(unsigned index) {
  Polynomial result;
  result.sum.push_back({{index}, 1});
  return result;
}

Integer Polynomial::constant() const {
  return !isZero() && sum.back().monomial.empty() ? sum.back().factor : 0;
}

Integer Polynomial::content() const {
  Integer common;
  for (const Term &term : sum)
    if (!term.monomial.empty() && common != 1)
      common = gcd(common, term.factor);
  return common;
}

Polynomial Polynomial::form() const {
  Polynomial result;
  Integer common = isZero() ? 1 : content() * sum[0].factor.sign();
  result.sum.reserve(sum.size());
  for (const auto &[monomial, factor] : sum)
    if (!monomial.empty())
      result.sum.push_back({monomial, factor / common});
  return result;
}

unsigned Polynomial::degreeIn(unsigned variable) const {
  unsigned most = 0;
  for (const Term &term : sum)
    most = std::max<unsigned>(most, llvm::count(term.monomial, variable));
  return most;
}

std::optional<unsigned> Polynomial::asVariable() const {
  if (sum.size() == 1 && degree() == 1 && sum[0].factor == 1 && divisor == 1)
    return sum[0].monomial[0];
  return std::nullopt;
}

std::optional<LinearExpr> Polynomial::asLinear() const {
  if (degree() > 1 || divisor != 1)
    return std::nullopt;
  Vector::Entries entries;
  for (const auto &[monomial, factor] : llvm::reverse(sum))
    if (!monomial.empty())
      entries.push_back({monomial[0], factor});
  return LinearExpr(Vector(std::move(entries)), constant());
}

Integer Polynomial::slopeIn(unsigned variable) const {
  for (const auto &[monomial, factor] : sum)
    if (llvm::is_contained(monomial, variable))
      return monomial.size() == 1 ? factor : 0;
  return 0;
}

Polynomial Polynomial::solvedFor(unsigned variable) const {
  std::vector<Term> others = sum;
  llvm::erase_if(others, [&](const Term &term) {
    return llvm::is_contained(term.monomial, variable);
  });
  return Polynomial(std::move(others), -slopeIn(variable));
}

std::vector<Polynomial> Polynomial::coefficientsOf(unsigned variable) const {
  std::vector<std::vector<Term>> byExponent(degreeIn(variable) + 1);
  for (Term term : sum) {
    size_t before = term.monomial.size();
    llvm::erase(term.monomial, variable);
    byExponent[before - term.monomial.size()].push_back(std::move(term));
  }
  std::vector<Polynomial> coefficients;
  for (std::vector<Term> &terms : byExponent)
    coefficients.emplace_back(std::move(terms), divisor);
  return coefficients;
}

void Polynomial::addVariablesTo(llvm::SmallVectorImpl<unsigned> &sorted) const {
  for (const Term &term : sum)
    for (unsigned variable : term.monomial)
      if (unsigned *place = llvm::lower_bound(sorted, variable);
          place == sorted.end() || *place != variable)
        sorted.insert(place, variable);
}

llvm::SmallVector<unsigned> Polynomial::variables() const {
  llvm::SmallVector<unsigned> all;
  addVariablesTo(all);
  return all;
}

uint64_t Polynomial::bits() const {
  uint64_t most = divisor.bits();
  for (const Term &term : sum)
    most = std::max(most, term.factor.bits());
  return most;
}

namespace cprog {
Polynomial operator+(const Polynomial &a, const Polynomial &b) {
  std::vector<Term> terms;
  terms.reserve(a.sum.size() + b.sum.size());
  Integer divisor =
      a.divisor == b.divisor ? a.divisor : lcm(a.divisor, b.divisor);
  Integer forA = divisor / a.divisor, forB = divisor / b.divisor;
  for (auto left = a.sum.begin(), right = b.sum.begin();
       left != a.sum.end() || right != b.sum.end();) {
    bool isLeft = right == b.sum.end() ||
                  (left != a.sum.end() && isHigher(*left, *right));
    const Term &next = isLeft ? *left++ : *right++;
    terms.push_back({next.monomial, next.factor * (isLeft ? forA : forB)});
  }
  return Polynomial(std::move(terms), std::move(divisor));
}

Polynomial operator*(const Polynomial &a, const Polynomial &b) {
  std::vector<Term> terms;
  terms.reserve(a.sum.size() * b.sum.size());
  for (const Term &left : a.sum)
    for (const Term &right : b.sum)
      terms.push_back(
          {left.monomial * right.monomial, left.factor * right.factor});
  return Polynomial(std::move(terms), a.divisor * b.divisor);
}

llvm::hash_code hash_value(const Polynomial &polynomial) {
  llvm::hash_code hash = hash_value(polynomial.divisor);
  for (const auto &[monomial, factor] : polynomial.sum)
    hash = llvm::hash_combine(hash, llvm::hash_combine_range(monomial), factor);
  return hash;
}
} // namespace cprog

Polynomial Polynomial::operator-() const {
  Polynomial result = *this;
  for (Term &term : result.sum)
    term.factor = -term.factor;
  return result;
}

Polynomial Polynomial::over(const Integer &number) const {
  Polynomial result = *this;
  result.divisor *= number;
  result.cancel();
  return result;
}

Polynomial cprog::multiply(const Polynomial &a, const Polynomial &b,
                           Budget &budget) {
  size_t products = a.terms().size() * b.terms().size();
  uint64_t bits = a.bits() + b.bits();
  if (products > 100 * mostTerms || bits > maxValueBits ||
      a.degree() + b.degree() > highestDegree)
    budget.exhaust();
  if (!budget.spend(8 + products * (8 + bits / 32)))
    return {};
  Polynomial product = a * b;
  if (product.terms().size() > mostTerms)
    budget.exhaust();
  return product;
}

std::map<Monomial, Vector>
cprog::factorsByMonomial(llvm::ArrayRef<Polynomial> polynomials) {
  Integer common = 1;
  for (const Polynomial &polynomial : polynomials)
    common = lcm(common, polynomial.denominator());
  std::map<Monomial, Vector> factors;
  for (auto [k, polynomial] : llvm::enumerate(polynomials))
    for (const auto &[monomial, factor] : polynomial.terms())
      factors[monomial].set(k, factor * (common / polynomial.denominator()));
  return factors;
}

std::optional<Polynomial> Polynomial::dividedBy(const Polynomial &other,
                                                Budget &budget) const {
  Polynomial quotient, rest = *this;
  while (!rest.isZero()) {
    if (other.isZero() || budget.exhausted() ||
        !divides(other.sum[0].monomial, rest.sum[0].monomial))
      return std::nullopt;
    Polynomial term({{without(rest.sum[0].monomial, other.sum[0].monomial),
                      rest.sum[0].factor * other.divisor}},
                    other.sum[0].factor * rest.divisor);
    rest = rest - multiply(term, other, budget);
    quotient = quotient + term;
  }
  return quotient;
}

Integer Polynomial::numeratorAt(llvm::ArrayRef<Integer> values) const {
  Integer total;
  for (const auto &[monomial, factor] : sum) {
    Integer product = 1;
    for (unsigned variable : monomial)
      product *= values[variable];
    total.addProduct(product, factor);
  }
  return total;
}

Polynomial Polynomial::substitute(Image image, Budget &budget) const {
  budget.spend(4 + 2 * sum.size());
  if (llvm::none_of(sum, [&](const Term &term) {
        return llvm::any_of(term.monomial, image);
      }))
    return *this;
  std::vector<Term> terms;
  Integer common = 1;
  for (const auto &[monomial, factor] : sum) {
    // The product of the images, which is often a single one.
    Polynomial storage;
    const Polynomial *product = nullptr;
    Monomial kept;
    for (unsigned variable : monomial) {
      const Polynomial *value = image(variable);
      if (!value)
        kept.push_back(variable);
      else if (!product)
        product = value;
      else
        product = &(storage = multiply(*product, *value, budget));
    }
    if (!product) {
      terms.push_back({monomial, factor * common});
      continue;
    }
    if (!cprog::divides(product->divisor, common)) {
      Integer scale = lcm(common, product->divisor) / common;
      for (Term &term : terms)
        term.factor *= scale;
      common *= scale;
    }
    Integer scale = factor * (common / product->divisor);
    for (const Term &term : product->sum) {
      terms.push_back({kept * term.monomial, scale * term.factor});
      budget.spend(12 + terms.back().factor.words());
    }
    if (terms.size() > 100 * mostTerms)
      budget.exhaust();
    if (budget.exhausted())
      return {};
  }
  Polynomial result(std::move(terms), common * divisor);
  if (result.sum.size() > mostTerms || result.degree() > highestDegree ||
      result.bits() > maxValueBits)
    budget.exhaust();
  return result;
}

Polynomial Polynomial::substitute(unsigned variable, const Polynomial &value,
                                  Budget &budget) const {
  if (degreeIn(variable) <= 2)
    return substitute(
        [&](unsigned other) { return other == variable ? &value : nullptr; },
        budget);
  Polynomial result;
  std::vector<Polynomial> coefficients = coefficientsOf(variable);
  for (const Polynomial &coefficient : llvm::reverse(coefficients))
    result = multiply(result, value, budget) + coefficient;
  return result;
}

Polynomial Polynomial::rename(Renaming renaming) const {
  std::vector<Term> terms = sum;
  for (Term &term : terms) {
    for (unsigned &variable : term.monomial)
      variable = renaming(variable);
    std::ranges::sort(term.monomial);
  }
  return Polynomial(std::move(terms), divisor);
}

static void printTerm(const Term &term, llvm::raw_ostream &os,
                      NamePrinter printName) {
  llvm::ListSeparator times(" * ");
  if (abs(term.factor) != 1 || term.monomial.empty())
    os << times << abs(term.factor);
  for (llvm::ArrayRef<unsigned> rest = term.monomial; !rest.empty();) {
    size_t exponent = llvm::count(rest, rest[0]);
    os << times;
    printName(rest[0]);
    if (exponent > 1)
      os << '^' << exponent;
    rest = rest.drop_front(exponent);
  }
}

void Polynomial::print(llvm::raw_ostream &os, NamePrinter printName) const {
  std::vector<Term> terms = sum;
  // People expect the order of the declarations, and no minus in front.
  std::ranges::sort(terms, [](const Term &a, const Term &b) {
    return a.monomial.size() != b.monomial.size()
               ? a.monomial.size() > b.monomial.size()
               : a.monomial < b.monomial;
  });
  if (auto positive = llvm::find_if(
          terms, [](const Term &term) { return term.factor.sign() > 0; });
      positive != terms.end())
    std::rotate(terms.begin(), positive, positive + 1);
  bool isEnclosed = divisor != 1 && terms.size() > 1;
  os << (isZero() ? "0" : "") << (isEnclosed ? "(" : "");
  for (auto [i, term] : llvm::enumerate(terms)) {
    if (term.factor.sign() < 0)
      os << (i == 0 ? "-" : " - ");
    else if (i > 0)
      os << " + ";
    printTerm(term, os, printName);
  }
  os << (isEnclosed ? ")" : "");
  if (divisor != 1)
    os << " / " << divisor;
}
