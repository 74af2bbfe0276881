#ifndef CPROG_LIB_IMPORT_EXPRESSION_H
#define CPROG_LIB_IMPORT_EXPRESSION_H

#include "TokenStream.h"

#include "cprog/Math/Condition.h"

namespace cprog {

/// An expression or a condition as it was written. Sums, products and Boolean
/// operators are flat, so a long one is not deep.
struct Expression {
  enum class Kind : uint8_t {
    Number,
    Name,
    Element,
    Sum,
    Product,
    Negation,
    Power,
    Truth,
    Comparison,
    Not,
    And,
    Or
  };
  Kind kind = Kind::Number;
  /// The name, the prefix, or the first operator.
  Token token;
  /// The operator before this operand of a sum or product.
  Token joiner;
  Integer number;
  std::vector<Expression> operands;
  /// For a name or an element in equations, as in `x'`.
  bool isPrimed = false;

  bool isCondition() const { return kind >= Kind::Truth; }
  Relation relation() const;
  Place start() const;
};

/// Counts how deep a recursive reader is.
class Nesting {
public:
  explicit Nesting(unsigned &depth) : depth(++depth) {}
  Nesting(const Nesting &) = delete;
  ~Nesting() { --depth; }
  /// Refuses the input if it is too deep.
  bool isTooDeep(Reporter &reporter, Place at) const;

private:
  unsigned &depth;
};

/// Parses the expressions of `.cprog` and `.dioph` files. A function that
/// gives nothing has reported an error.
class ExpressionParser : public TokenStream {
public:
  /// In equations `=` compares, and no word is reserved.
  ExpressionParser(const Source &source, Reporter &reporter, bool equations,
                   bool hasQuotes = false);

  std::optional<Expression> parseSum();
  std::optional<Expression> parseComparison();
  /// A condition in which a comma is the loosest `and`.
  std::optional<Expression> parseConditions();
  /// The name that was just taken, with its index if it has one.
  std::optional<Expression> parseReference(const Token &name);
  std::optional<Token> expectName();

protected:
  unsigned depth = 0;

private:
  using Parse = std::optional<Expression> (ExpressionParser::*)();
  std::optional<Expression> parseChain(Expression::Kind kind, Parse operand,
                                       std::initializer_list<llvm::StringRef>);
  std::optional<Expression> parsePrefixed(Expression::Kind kind, Parse operand);
  std::optional<Expression> parseOr();
  std::optional<Expression> parseAnd();
  std::optional<Expression> parseNot();
  std::optional<Expression> parseProduct();
  std::optional<Expression> parseFactor();
  std::optional<Expression> parsePrimary();
  bool atRelation() const;

  bool equations;
};

llvm::ArrayRef<llvm::StringRef> keywords();

} // namespace cprog

#endif // CPROG_LIB_IMPORT_EXPRESSION_H
