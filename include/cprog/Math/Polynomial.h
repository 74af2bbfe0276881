#ifndef CPROG_MATH_POLYNOMIAL_H
#define CPROG_MATH_POLYNOMIAL_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/LinearExpr.h"

#include <map>

namespace cprog {

/// Its variables in increasing order, each as often as its exponent says.
using Monomial = llvm::SmallVector<unsigned, 4>;

/// Orders by degree, and then by the highest variables.
std::strong_ordering compareMonomials(const Monomial &a, const Monomial &b);
Monomial operator*(const Monomial &a, const Monomial &b);
bool divides(const Monomial &divisor, const Monomial &monomial);
/// The factors of `a` that `b` lacks.
Monomial without(const Monomial &a, const Monomial &b);

/// A polynomial in normal form: integer terms over one positive denominator,
/// which lets it be a sum such as `n * (n - 1) / 2`.
class Polynomial {
public:
  struct Term {
    Monomial monomial;
    Integer factor;
    friend bool operator==(const Term &, const Term &) = default;
  };
  /// What replaces a variable, or null if it stays.
  using Image = llvm::function_ref<const Polynomial *(unsigned)>;

  Polynomial() = default;
  Polynomial(int64_t constant) : Polynomial(Integer(constant)) {}
  Polynomial(Integer constant);
  explicit Polynomial(const LinearExpr &expr);
  /// Sorts the terms and adds up those with one monomial.
  explicit Polynomial(std::vector<Term> terms, Integer denominator = 1);
  static Polynomial variable(unsigned index);

  /// The highest first.
  llvm::ArrayRef<Term> terms() const { return sum; }
  const Integer &denominator() const { return divisor; }
  /// The constant of the numerator.
  Integer constant() const;
  /// The multiple without a constant, a denominator or a common factor whose
  /// highest term is positive.
  Polynomial form() const;
  /// The gcd of the factors of all terms but the constant.
  Integer content() const;

  bool isZero() const { return sum.empty(); }
  bool isConstant() const { return degree() == 0; }
  unsigned degree() const { return isZero() ? 0 : sum[0].monomial.size(); }
  unsigned degreeIn(unsigned variable) const;
  bool reads(unsigned variable) const { return degreeIn(variable) > 0; }
  std::optional<unsigned> asVariable() const;
  std::optional<LinearExpr> asLinear() const;
  /// The factor in the numerator of a variable that occurs once and alone, and
  /// else 0.
  Integer slopeIn(unsigned variable) const;
  /// The value that makes the polynomial 0, for a variable that has a slope.
  Polynomial solvedFor(unsigned variable) const;
  /// By exponent of the variable.
  std::vector<Polynomial> coefficientsOf(unsigned variable) const;
  /// In increasing order.
  llvm::SmallVector<unsigned> variables() const;
  void addVariablesTo(llvm::SmallVectorImpl<unsigned> &sorted) const;
  /// The size of the largest number.
  uint64_t bits() const;

  friend Polynomial operator+(const Polynomial &a, const Polynomial &b);
  friend Polynomial operator-(const Polynomial &a, const Polynomial &b) {
    return a + -b;
  }
  friend Polynomial operator*(const Polynomial &a, const Polynomial &b);
  Polynomial operator-() const;
  /// Does not round.
  Polynomial over(const Integer &number) const;
  /// The quotient, if the division leaves nothing.
  std::optional<Polynomial> dividedBy(const Polynomial &other,
                                      Budget &budget) const;

  /// Rounds down.
  Integer evaluate(llvm::ArrayRef<Integer> values) const {
    return numeratorAt(values) / divisor;
  }
  Integer numeratorAt(llvm::ArrayRef<Integer> values) const;
  /// Ends the budget if the result is too large to work with. After the end of
  /// the budget the result means nothing.
  Polynomial substitute(Image image, Budget &budget) const;
  Polynomial substitute(unsigned variable, const Polynomial &value,
                        Budget &budget) const;
  Polynomial rename(Renaming renaming) const;

  friend bool operator==(const Polynomial &, const Polynomial &) = default;
  friend llvm::hash_code hash_value(const Polynomial &polynomial);

  /// Writes `(x^2 - 3 * x * y) / 2`.
  void print(llvm::raw_ostream &os, NamePrinter printName) const;

private:
  void cancel();

  std::vector<Term> sum;
  Integer divisor = 1;
};

/// The product, under the terms of `Polynomial::substitute`.
Polynomial multiply(const Polynomial &a, const Polynomial &b, Budget &budget);

/// By monomial, its factor in each polynomial, over one denominator. A weighted
/// sum of the polynomials lacks a monomial if its weights are orthogonal to
/// that.
std::map<Monomial, Vector>
factorsByMonomial(llvm::ArrayRef<Polynomial> polynomials);

} // namespace cprog

#endif // CPROG_MATH_POLYNOMIAL_H
