#ifndef CPROG_MATH_LINEAREXPR_H
#define CPROG_MATH_LINEAREXPR_H

#include "cprog/Math/Vector.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace cprog {

/// Writes the name of a variable.
using NamePrinter = llvm::function_ref<void(unsigned)>;
/// Gives different variables different new numbers.
using Renaming = llvm::function_ref<unsigned(unsigned)>;

/// A sum of multiples of numbered variables, and a constant.
struct LinearExpr {
  Vector terms;
  Integer constant;

  LinearExpr() = default;
  LinearExpr(int64_t constant) : constant(constant) {}
  LinearExpr(Integer constant) : constant(std::move(constant)) {}
  LinearExpr(Vector terms, Integer constant)
      : terms(std::move(terms)), constant(std::move(constant)) {}
  static LinearExpr variable(unsigned index) {
    return {Vector::unit(index), 0};
  }

  bool isConstant() const { return terms.empty(); }
  bool isZero() const { return isConstant() && constant.isZero(); }
  /// The variable, if the expression is nothing else.
  std::optional<unsigned> asVariable() const;
  /// The size of the largest number in the expression.
  uint64_t bits() const;

  Integer evaluate(llvm::ArrayRef<Integer> values) const {
    return terms.dot(values) + constant;
  }
  /// Replaces each variable for which `image` is not null.
  LinearExpr
  substitute(llvm::function_ref<const LinearExpr *(unsigned)> image) const;
  LinearExpr rename(Renaming renaming) const;

  void addMultiple(const Integer &factor, const LinearExpr &other) {
    terms.addMultiple(factor, other.terms);
    constant.addProduct(factor, other.constant);
  }
  LinearExpr &operator+=(const LinearExpr &other) {
    addMultiple(1, other);
    return *this;
  }
  friend LinearExpr operator+(LinearExpr a, const LinearExpr &b) {
    a.addMultiple(1, b);
    return a;
  }
  friend LinearExpr operator-(LinearExpr a, const LinearExpr &b) {
    a.addMultiple(-1, b);
    return a;
  }
  friend LinearExpr operator*(LinearExpr a, const Integer &factor) {
    a.terms *= factor;
    a.constant *= factor;
    return a;
  }
  LinearExpr operator-() const { return *this * -1; }

  friend bool operator==(const LinearExpr &, const LinearExpr &) = default;
  friend llvm::hash_code hash_value(const LinearExpr &expr) {
    return llvm::hash_combine(expr.terms, expr.constant);
  }

  /// Writes `2 * x - y + 1`.
  void print(llvm::raw_ostream &os, NamePrinter printName) const;
};

} // namespace cprog

#endif // CPROG_MATH_LINEAREXPR_H
