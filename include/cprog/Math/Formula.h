#ifndef CPROG_MATH_FORMULA_H
#define CPROG_MATH_FORMULA_H

#include "cprog/Math/Interval.h"
#include "cprog/Math/Polynomial.h"

#include "llvm/ADT/SetVector.h"

namespace cprog {

/// What a `Condition` is for linear expressions, for polynomials over the
/// integers. Those of its atoms have no denominator.
class Formula {
public:
  using Kind = Condition::Kind;

  /// True.
  Formula() = default;
  explicit Formula(const Condition &condition);
  static Formula constant(bool value);
  static Formula atom(Kind kind, const Polynomial &polynomial);
  static Formula zero(const Polynomial &p) { return atom(Kind::Zero, p); }
  static Formula nonZero(const Polynomial &p) { return atom(Kind::NonZero, p); }
  static Formula nonNegative(const Polynomial &p) {
    return atom(Kind::NonNegative, p);
  }
  /// Flattens, and merges bounds on the same form.
  static Formula all(std::vector<Formula> parts);
  static Formula any(std::vector<Formula> parts);

  Kind kind() const { return tag; }
  bool isAtom() const { return tag != Kind::And && tag != Kind::Or; }
  bool isTrue() const { return tag == Kind::And && members.empty(); }
  bool isFalse() const { return tag == Kind::Or && members.empty(); }
  /// Whether this is an equation or an inequality.
  bool isBound() const { return tag == Kind::Zero || tag == Kind::NonNegative; }
  /// What an atom compares with zero.
  const Polynomial &polynomial() const { return compared; }
  llvm::ArrayRef<Formula> parts() const { return members; }
  llvm::ArrayRef<Formula> conjuncts() const {
    return tag == Kind::And ? parts() : llvm::ArrayRef(*this);
  }
  /// The parts of an `or`, the two sides of a `!=`, and else itself.
  std::vector<Formula> cases() const;

  /// At most so many formulas whose union is this one. They are conjunctions of
  /// bounds, unless that would take more.
  std::vector<Formula> cubes(size_t most) const;

  bool holds(llvm::ArrayRef<Integer> values) const;
  bool holdsGiven(llvm::function_ref<bool(const Formula &)> atomHolds) const;
  /// Bounds that imply this formula and hold for `values`, which satisfy it.
  Formula cubeAround(llvm::ArrayRef<Integer> values) const;
  /// The bounds that the linear conjuncts over this variable alone give.
  Interval rangeOf(unsigned variable) const;
  unsigned degree() const;
  /// The number of atoms and their terms, as a measure of work.
  size_t size() const;
  bool reads(unsigned variable) const;
  /// In increasing order.
  llvm::SmallVector<unsigned> variables() const;
  /// Those that stand in a product, in the order in which they first do.
  llvm::SmallSetVector<unsigned, 8> factors() const;

  Formula operator!() const;
  friend Formula operator&&(Formula a, Formula b);
  friend Formula operator||(Formula a, Formula b);

  void forEachAtom(llvm::function_ref<void(const Formula &)> visit) const;
  Formula mapAtoms(llvm::function_ref<Formula(const Formula &)> image) const;
  Formula map(llvm::function_ref<Polynomial(const Polynomial &)> image) const;
  /// Both under the terms of `Polynomial::substitute`.
  Formula substitute(Polynomial::Image image, Budget &budget) const;
  Formula substitute(unsigned variable, const Polynomial &value,
                     Budget &budget) const;
  Formula rename(Renaming renaming) const;
  /// The same with a variable in place of each monomial.
  Condition
  linearise(llvm::function_ref<unsigned(const Monomial &)> numberOf) const;
  /// The conjuncts that are linear.
  Condition linearPart() const;

  friend bool operator==(const Formula &, const Formula &) = default;
  friend llvm::hash_code hash_value(const Formula &formula) {
    return llvm::hash_combine(formula.tag, formula.compared,
                              llvm::hash_combine_range(formula.members));
  }

  /// Writes `z == i * b and (i <= 5 or b == 0)`.
  void print(llvm::raw_ostream &os, NamePrinter printName) const;

private:
  static Formula join(Kind kind, std::vector<Formula> parts);

  Kind tag = Kind::And;
  Polynomial compared;
  std::vector<Formula> members;
};

/// Says that `quotient` is `dividend / divisor`, rounded down.
Formula isQuotient(const Polynomial &quotient, const Polynomial &dividend,
                   const Integer &divisor);

} // namespace cprog

#endif // CPROG_MATH_FORMULA_H
