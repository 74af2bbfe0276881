#include "Expression.h"
#include "CProg/Habits.h"

#include "cprog/Import/Import.h"
#include "cprog/Import/Limits.h"

using namespace mlir;
using namespace cprog;
using Kind = Expression::Kind;

ArrayRef<StringRef> cprog::keywords() {
  static constexpr auto words = std::to_array<StringRef>(
      {"and",    "assume",   "choose", "const",    "counters", "else", "false",
       "for",    "goto",     "halt",   "if",       "init",     "loop", "macro",
       "not",    "multiply", "or",     "naturals", "remove",   "skip", "square",
       "target", "transfer", "true",   "while"});
  return words;
}

bool cprog::isKeyword(StringRef word) {
  return llvm::is_contained(keywords(), word);
}

ExpressionParser::ExpressionParser(const Source &source, Reporter &reporter,
                                   bool equations, bool hasQuotes)
    : TokenStream(source, reporter, LineEnds::EndStatements, hasQuotes),
      equations(equations) {
  if (!equations)
    hintFor = hintInProgram;
}

Relation Expression::relation() const {
  return llvm::StringSwitch<Relation>(token.text)
      .Case("!=", Relation::NotEqual)
      .Case("<", Relation::Less)
      .Case("<=", Relation::LessEqual)
      .Case(">", Relation::Greater)
      .Case(">=", Relation::GreaterEqual)
      .Default(Relation::Equal);
}

Place Expression::start() const {
  return operands.empty() ? token.at : std::min(token.at, operands[0].start());
}

bool Nesting::isTooDeep(Reporter &reporter, Place at) const {
  if (depth > limits::nesting)
    reporter.refuse(at, "this is nested too deeply", limits::nesting);
  return depth > limits::nesting;
}

/// Completes `node` with its last operand.
static std::optional<Expression> with(Expression node,
                                      std::optional<Expression> operand) {
  if (!operand)
    return std::nullopt;
  node.operands.push_back(std::move(*operand));
  return node;
}

std::optional<Expression>
ExpressionParser::parseChain(Kind kind, Parse operand,
                             std::initializer_list<StringRef> operators) {
  std::optional<Expression> first = (this->*operand)();
  if (!first || !llvm::is_contained(operators, peek().text))
    return first;
  Expression chain{kind, peek()};
  chain.operands.push_back(std::move(*first));
  while (llvm::is_contained(operators, peek().text)) {
    Token joiner = take();
    std::optional<Expression> next = (this->*operand)();
    if (!next)
      return std::nullopt;
    next->joiner = joiner;
    chain.operands.push_back(std::move(*next));
  }
  return chain;
}

std::optional<Expression> ExpressionParser::parsePrefixed(Kind kind,
                                                          Parse operand) {
  Nesting nesting(depth);
  if (nesting.isTooDeep(reporter, peek().at))
    return std::nullopt;
  Expression node{kind, take()};
  return with(std::move(node), (this->*operand)());
}

std::optional<Expression> ExpressionParser::parseConditions() {
  return parseChain(Kind::And, &ExpressionParser::parseOr, {","});
}

std::optional<Expression> ExpressionParser::parseOr() {
  return parseChain(Kind::Or, &ExpressionParser::parseAnd, {"or"});
}

std::optional<Expression> ExpressionParser::parseAnd() {
  return parseChain(Kind::And, &ExpressionParser::parseNot, {"and"});
}

std::optional<Expression> ExpressionParser::parseNot() {
  return at("not") ? parsePrefixed(Kind::Not, &ExpressionParser::parseNot)
                   : parseComparison();
}

bool ExpressionParser::atRelation() const {
  return llvm::is_contained({"==", "!=", "<", "<=", ">", ">=", "="},
                            peek().text);
}

std::optional<Expression> ExpressionParser::parseComparison() {
  std::optional<Expression> left = parseSum();
  if (left && llvm::is_contained({"<>", "===", "!==", "~=", "/=", "=<", "=>"},
                                 peek().text)) {
    expected("a comparison");
    return std::nullopt;
  }
  if (!left || !atRelation())
    return left;
  if (at("=") && !equations) {
    auto error = reporter.error(peek().at)
                 << "'=' assigns, and cannot stand in a condition";
    error.attachNote() << "write '==' to compare";
  }
  Expression node{Kind::Comparison, take()};
  node.operands.push_back(std::move(*left));
  std::optional<Expression> right = parseSum();
  if (right && atRelation()) {
    auto error = reporter.error(peek().at) << "comparisons do not chain";
    error.attachNote() << "write two comparisons";
    return std::nullopt;
  }
  return with(std::move(node), std::move(right));
}

std::optional<Expression> ExpressionParser::parseSum() {
  return parseChain(Kind::Sum, &ExpressionParser::parseProduct, {"+", "-"});
}

std::optional<Expression> ExpressionParser::parseProduct() {
  return parseChain(Kind::Product, &ExpressionParser::parseFactor,
                    {"*", "/", "%"});
}

std::optional<Expression> ExpressionParser::parseFactor() {
  if (at("-"))
    return parsePrefixed(Kind::Negation, &ExpressionParser::parseFactor);
  std::optional<Expression> base = parsePrimary();
  if (!base || !(at("^") || (equations && at("**"))))
    return base;
  std::optional<Expression> power =
      parsePrefixed(Kind::Power, &ExpressionParser::parseFactor);
  if (power)
    power->operands.insert(power->operands.begin(), std::move(*base));
  return power;
}

std::optional<Expression> ExpressionParser::parsePrimary() {
  Token token = peek();
  if (at(Token::Kind::Number)) {
    std::optional<Integer> number = expectNumber();
    if (!number)
      return std::nullopt;
    return Expression{.token = token, .number = std::move(*number)};
  }
  if (!equations && (at("true") || at("false")))
    return Expression{Kind::Truth, take()};
  if (at("(")) {
    std::optional<Expression> group = parsePrefixed(
        Kind::And, equations ? &ExpressionParser::parseSum
                             : &ExpressionParser::parseConditions);
    if (!group || !expect(")"))
      return std::nullopt;
    return std::move(group->operands[0]);
  }
  if (!at(Token::Kind::Name) || (!equations && isKeyword(token.text))) {
    expected("an expression");
    return std::nullopt;
  }
  std::optional<Expression> reference = parseReference(take());
  if (equations || !reference || !at("("))
    return reference;
  auto error = reporter.error(token.at)
               << "'" << token.text << "' is not a function";
  std::string hint = hintForCall(token.text);
  error.attachNote() << (hint.empty()
                             ? "a product needs '*', and a macro gives "
                               "its result in a counter"
                             : hint);
  return std::nullopt;
}

std::optional<Expression> ExpressionParser::parseReference(const Token &name) {
  std::optional<Expression> reference = Expression{Kind::Name};
  if (at("[")) {
    reference = parsePrefixed(Kind::Element, &ExpressionParser::parseSum);
    if (!reference || !expect("]"))
      return std::nullopt;
  }
  reference->token = name;
  reference->isPrimed = equations && accept("'");
  return reference;
}

std::optional<Token> ExpressionParser::expectName() {
  if (at(Token::Kind::Name) && (equations || !isKeyword(peek().text)))
    return take();
  InFlightDiagnostic error = expected("a name");
  if (at(Token::Kind::Name))
    error.attachNote() << "'" << peek().text << "' is a keyword";
  return std::nullopt;
}
