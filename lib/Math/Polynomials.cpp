#include "cprog/Math/Polynomials.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

unsigned Polynomials::addVariable() { return numberOf({size()}); }

unsigned Polynomials::numberOf(const Monomial &monomial) {
  auto [entry, isNew] = numbers.try_emplace(monomial, size());
  if (isNew)
    table.push_back(monomial);
  return entry->second;
}

unsigned Polynomials::degree(const LinearExpr &polynomial) const {
  size_t most = 0;
  for (const Vector::Entry &term : polynomial.terms)
    most = std::max(most, table[term.index].size());
  return most;
}

LinearExpr Polynomials::multiply(const LinearExpr &a, const LinearExpr &b) {
  Vector::Entries terms;
  for (const auto &[left, x] : a.terms) {
    for (const auto &[right, y] : b.terms) {
      Monomial product;
      std::ranges::merge(table[left], table[right],
                         std::back_inserter(product));
      terms.push_back({numberOf(product), x * y});
    }
  }
  LinearExpr result(Vector(std::move(terms)), 0);
  result.terms.addMultiple(b.constant, a.terms);
  result.addMultiple(a.constant, b);
  return result;
}

LinearExpr Polynomials::substitute(const LinearExpr &polynomial,
                                   unsigned variable, const LinearExpr &value) {
  if (llvm::none_of(polynomial.terms, [&](const Vector::Entry &term) {
        return llvm::is_contained(table[term.index], variable);
      }))
    return polynomial;
  std::vector<LinearExpr> byExponent = {polynomial.constant};
  for (const auto &[monomial, coefficient] : polynomial.terms) {
    Monomial rest = table[monomial];
    llvm::erase(rest, variable);
    size_t exponent = table[monomial].size() - rest.size();
    byExponent.resize(std::max(byExponent.size(), exponent + 1));
    if (rest.empty())
      byExponent[exponent].constant = coefficient;
    else
      byExponent[exponent].terms.set(numberOf(rest), coefficient);
  }
  LinearExpr result;
  for (const LinearExpr &part : llvm::reverse(byExponent))
    result = multiply(result, value) + part;
  return result;
}

Integer Polynomials::evaluate(const LinearExpr &polynomial,
                              llvm::ArrayRef<Integer> values) const {
  Integer sum = polynomial.constant;
  for (const auto &[monomial, coefficient] : polynomial.terms) {
    Integer product = coefficient;
    for (unsigned variable : table[monomial])
      product *= values[variable];
    sum += product;
  }
  return sum;
}

void Polynomials::complete(Values &values) const {
  values.resize(size());
  for (unsigned monomial = 0; monomial < size(); ++monomial)
    values[monomial] = evaluate(LinearExpr::variable(monomial), values);
}
