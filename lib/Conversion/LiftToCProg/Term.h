#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_TERM_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_TERM_H

#include "cprog/Math/Word.h"

#include <memory>

namespace cprog::lift {

/// An expression over the integers. For a machine value it is any integer with
/// the same low bits, so only `wrap` pays for a width. A truth is 0 or 1.
class Term {
public:
  enum class Kind : uint8_t {
    Constant,
    Variable,
    Sum,
    Difference,
    Product,
    /// The operand's low bits, read as `word`.
    Wrap,
    /// The operand, which is known to lie in the range of `word`.
    Within,
    /// Rounds down. The divisor is a positive constant or a `Power`.
    Floor,
    /// These two round toward zero.
    Quotient,
    Remainder,
    /// 2 to the operand, which is taken to lie below the bits of `word`.
    Power,
    /// These three are right in the bits of `word`.
    BitAnd,
    BitOr,
    BitXor,
    Min,
    Max,
    Select,
    Less,
    /// In the bits of `word`, or if it has none, as integers.
    Equal,
    Not,
    /// These two look at the second operand only if they must.
    And,
    Or
  };

  /// No term.
  Term() = default;
  Term(int64_t constant) : Term(Integer(constant)) {}
  Term(const Integer &constant);
  static Term variable(unsigned number, bool isTruth);
  /// Simplifies what a glance can.
  static Term make(Kind kind, llvm::ArrayRef<Term> operands, Word word = {});

  bool exists() const { return node != nullptr; }
  Kind kind() const;
  Word word() const;
  llvm::ArrayRef<Term> operands() const;
  const Term &operator[](unsigned position) const {
    return operands()[position];
  }
  /// What holds whatever the variables are.
  const Interval &range() const;
  /// The number of its nodes, as a tree.
  size_t size() const;
  bool isTruth() const { return Interval{0, 1}.contains(range()); }
  bool is(int64_t constant) const;
  const Integer *asConstant() const;
  std::optional<unsigned> asVariable() const;
  /// Whether each use costs the solver a new unknown.
  bool isCostly() const;

  void forEachVariable(llvm::function_ref<void(unsigned)> visit) const;
  bool reads(unsigned variable) const;
  /// Replaces each variable whose image exists.
  Term substitute(llvm::function_ref<Term(unsigned)> image) const;

private:
  struct Node;
  explicit Term(Node made);

  std::shared_ptr<const Node> node;
};

/// A larger term goes into a variable, which keeps all walks short.
inline constexpr size_t largestTerm = 120;

Term operator+(const Term &a, const Term &b);
Term operator-(const Term &a, const Term &b);
Term operator*(const Term &a, const Term &b);
Term operator<(const Term &a, const Term &b);
Term operator!(const Term &a);
Term operator&&(const Term &a, const Term &b);
Term operator||(const Term &a, const Term &b);
Term wrap(Word word, const Term &a);
Term within(Word word, const Term &a);
/// Whether `a` lies in the range of the word.
Term fits(Word word, const Term &a);
Term equal(const Term &a, const Term &b, unsigned bits = 0);
Term select(const Term &condition, const Term &a, const Term &b);

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_TERM_H
