#ifndef CPROG_MATH_CONDITION_H
#define CPROG_MATH_CONDITION_H

#include "cprog/Math/LinearExpr.h"

namespace cprog {

enum class Relation { Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual };

struct RelationSpelling {
  llvm::StringRef equal = "==", notEqual = "!=", atMost = "<=", atLeast = ">=";
};

/// A Boolean combination of linear comparisons over the integers. It has no
/// negation, no constant inside it, and no common factor in a comparison.
class Condition {
public:
  enum class Kind : uint8_t { And, Or, Zero, NonZero, NonNegative };

  /// True.
  Condition() = default;
  static Condition constant(bool value);
  static Condition atom(Kind kind, LinearExpr expr);
  static Condition zero(LinearExpr expr);
  static Condition nonZero(LinearExpr expr);
  static Condition nonNegative(LinearExpr expr);
  static Condition compare(const LinearExpr &left, Relation relation,
                           const LinearExpr &right);
  /// Both flatten, and merge bounds on the same sum.
  static Condition all(std::vector<Condition> parts);
  static Condition any(std::vector<Condition> parts);

  Kind kind() const { return tag; }
  bool isAtom() const { return tag != Kind::And && tag != Kind::Or; }
  bool isTrue() const { return tag == Kind::And && operands.empty(); }
  bool isFalse() const { return tag == Kind::Or && operands.empty(); }
  /// What an atom compares with zero.
  const LinearExpr &expr() const { return compared; }
  llvm::ArrayRef<Condition> parts() const { return operands; }
  /// The parts of an `and`; any other condition is its own only conjunct.
  llvm::ArrayRef<Condition> conjuncts() const {
    return tag == Kind::And ? parts() : llvm::ArrayRef(*this);
  }
  llvm::ArrayRef<Condition> disjuncts() const {
    return tag == Kind::Or ? parts() : llvm::ArrayRef(*this);
  }
  /// Whether this is a conjunction of equalities and inequalities.
  bool isConvex() const;

  bool holds(llvm::ArrayRef<Integer> values) const;
  /// The truth of an atom whose expression has this sign.
  bool acceptsSign(int sign) const { return accepts(tag, sign); }
  static bool accepts(Kind kind, int sign) {
    return kind == Kind::Zero ? sign == 0
                              : (kind == Kind::NonZero ? sign != 0 : sign >= 0);
  }
  bool holdsGiven(llvm::function_ref<bool(const Condition &)> atomHolds) const;

  Condition operator!() const;
  friend Condition operator&&(Condition a, Condition b);
  friend Condition operator||(Condition a, Condition b);

  Condition mapAtoms(llvm::function_ref<Condition(const Condition &)>) const;
  Condition mapExprs(llvm::function_ref<LinearExpr(const LinearExpr &)>) const;
  Condition rename(Renaming renaming) const;
  void forEachAtom(llvm::function_ref<void(const Condition &)> visit) const;
  void forEachVariable(llvm::function_ref<void(unsigned)> visit) const;
  /// The number of atoms and their terms, as a measure of work.
  size_t size() const;

  /// Convex conditions whose union is this one, unless they exceed `limit`.
  std::optional<std::vector<Condition>> cubes(size_t limit) const;
  /// A convex condition that implies this one and holds for `values`, which
  /// must satisfy this one.
  Condition cubeAround(llvm::ArrayRef<Integer> values) const;

  friend bool operator==(const Condition &, const Condition &) = default;
  friend llvm::hash_code hash_value(const Condition &condition) {
    return llvm::hash_combine(condition.tag, condition.compared,
                              llvm::hash_combine_range(condition.operands));
  }

  /// Writes `x >= 1 and (y == 0 or x != y)`.
  void print(llvm::raw_ostream &os, NamePrinter printName,
             const RelationSpelling &spelling = {}) const;

private:
  static Condition join(Kind kind, std::vector<Condition> parts);

  Kind tag = Kind::And;
  LinearExpr compared;
  std::vector<Condition> operands;
};

} // namespace cprog

#endif // CPROG_MATH_CONDITION_H
