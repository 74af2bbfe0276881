#ifndef CPROG_MATH_POLYNOMIALS_H
#define CPROG_MATH_POLYNOMIALS_H

#include "cprog/Math/LinearExpr.h"

#include <map>

namespace cprog {

/// Numbers the monomials over some variables. A polynomial is then a
/// `LinearExpr` over those numbers, and a `Condition` compares polynomials.
class Polynomials {
public:
  /// Its variables in increasing order, each as often as its exponent says.
  using Monomial = llvm::SmallVector<unsigned, 4>;

  /// A variable has the number of its monomial of degree 1.
  unsigned addVariable();
  unsigned numberOf(const Monomial &monomial);
  const Monomial &factors(unsigned monomial) const { return table[monomial]; }
  bool isVariable(unsigned number) const { return table[number].size() == 1; }
  unsigned size() const { return table.size(); }

  unsigned degree(const LinearExpr &polynomial) const;
  LinearExpr multiply(const LinearExpr &a, const LinearExpr &b);
  LinearExpr substitute(const LinearExpr &polynomial, unsigned variable,
                        const LinearExpr &value);
  /// Reads only the variables among `values`.
  Integer evaluate(const LinearExpr &polynomial,
                   llvm::ArrayRef<Integer> values) const;
  /// Gives every monomial the value that follows from the variables.
  void complete(Values &values) const;

private:
  std::vector<Monomial> table;
  std::map<Monomial, unsigned> numbers;
};

} // namespace cprog

#endif // CPROG_MATH_POLYNOMIALS_H
