#include "cprog/Dialect/Common/Syntax.h"

#include "mlir/IR/Builders.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace mlir;
using namespace cprog;

/// MLIR's lexer takes `!` for the start of a type.
static constexpr RelationSpelling inOperations{.notEqual = "<>"};
/// MLIR finds the end of an attribute by balancing `<` and `>`.
static constexpr RelationSpelling inAttributes{"eq", "ne", "le", "ge"};
static constexpr unsigned maxParentheses = 2000;

namespace {
/// The grammar of expressions, conditions and updates.
class Grammar {
public:
  using VariableParser = function_ref<ParseResult(unsigned &)>;

  Grammar(AsmParser &parser, VariableParser parseVariable)
      : parser(parser), parseVariable(parseVariable) {}

  ParseResult parse(Condition &result) {
    std::vector<Condition> alternatives;
    do {
      std::vector<Condition> conjuncts;
      do {
        if (parsePrimary(conjuncts.emplace_back()))
          return failure();
      } while (succeeded(parser.parseOptionalKeyword("and")));
      alternatives.push_back(Condition::all(std::move(conjuncts)));
    } while (succeeded(parser.parseOptionalKeyword("or")));
    result = Condition::any(std::move(alternatives));
    return success();
  }

  ParseResult parse(Update &result) {
    if (succeeded(parser.parseOptionalKeyword("skip")))
      return success();
    std::vector<Update::Row> rows;
    llvm::SmallDenseSet<unsigned> assigned;
    ParseResult parsed = parser.parseCommaSeparatedList([&]() -> ParseResult {
      SMLoc start = parser.getCurrentLocation();
      Update::Row &row = rows.emplace_back();
      if (parseVariable(row.counter) || parser.parseEqual() ||
          parseSum(row.value))
        return failure();
      if (!assigned.insert(row.counter).second)
        return parser.emitError(start, "this counter is assigned twice");
      return success();
    });
    result = Update(std::move(rows));
    return parsed;
  }

  ParseResult parse(Inputs &result) {
    if (failed(parser.parseOptionalKeyword("with")))
      return success();
    return parser.parseCommaSeparatedList([&]() -> ParseResult {
      if (parser.parseKeyword("in" + std::to_string(result.size())))
        return failure();
      Input &input = result.emplace_back();
      if (failed(parser.parseOptionalEqual()))
        return success();
      if (parseOperand(input.left))
        return failure();
      input.kind = succeeded(parser.parseOptionalStar())
                       ? Input::Kind::Product
                       : Input::Kind::Quotient;
      return failure((!input.isProduct() && parser.parseKeyword("floordiv")) ||
                     parseOperand(input.right));
    });
  }

private:
  /// A variable, a number, or a sum in parentheses.
  ParseResult parseOperand(LinearExpr &result) {
    if (succeeded(parser.parseOptionalLParen()))
      return failure(parseSum(result) || parser.parseRParen());
    APInt literal;
    if (OptionalParseResult number = parser.parseOptionalInteger(literal);
        number.has_value()) {
      result = succeeded(*number) ? toInteger(literal) : 0;
      return *number;
    }
    unsigned variable = 0;
    if (parseVariable(variable))
      return failure();
    result = LinearExpr::variable(variable);
    return success();
  }

  ParseResult parseSum(LinearExpr &result) {
    Vector::Entries terms;
    bool negative = succeeded(parser.parseOptionalMinus());
    do {
      APInt literal(2, 1);
      OptionalParseResult number = parser.parseOptionalInteger(literal);
      if (number.has_value() && failed(*number))
        return failure();
      Integer factor = toInteger(literal) * (negative ? -1 : 1);
      if (number.has_value() && failed(parser.parseOptionalStar()))
        result.constant += factor;
      else if (unsigned variable = 0; succeeded(parseVariable(variable)))
        terms.push_back({variable, factor});
      else
        return failure();
      negative = succeeded(parser.parseOptionalMinus());
    } while (negative || succeeded(parser.parseOptionalPlus()));
    result.terms = Vector(std::move(terms));
    return success();
  }

  ParseResult parseRelation(Relation &relation) {
    auto orEqual = [&] { return succeeded(parser.parseOptionalEqual()); };
    SMLoc start = parser.getCurrentLocation();
    StringRef word;
    if (succeeded(parser.parseOptionalKeyword(&word, {"eq", "ne", "le", "ge"})))
      relation = llvm::StringSwitch<Relation>(word)
                     .Case("eq", Relation::Equal)
                     .Case("ne", Relation::NotEqual)
                     .Case("le", Relation::LessEqual)
                     .Default(Relation::GreaterEqual);
    else if (succeeded(parser.parseOptionalGreater()))
      relation = orEqual() ? Relation::GreaterEqual : Relation::Greater;
    else if (failed(parser.parseOptionalLess())) {
      relation = Relation::Equal;
      if (failed(parser.parseOptionalEqual()) || !orEqual())
        return parser.emitError(start, "expected ==, <>, <, <=, > or >=");
    } else if (succeeded(parser.parseOptionalGreater()))
      relation = Relation::NotEqual;
    else
      relation = orEqual() ? Relation::LessEqual : Relation::Less;
    return success();
  }

  ParseResult parsePrimary(Condition &result) {
    StringRef word;
    if (succeeded(parser.parseOptionalKeyword(&word, {"true", "false"}))) {
      result = Condition::constant(word == "true");
      return success();
    }
    if (succeeded(parser.parseOptionalLParen())) {
      if (++depth > maxParentheses)
        return parser.emitError(parser.getCurrentLocation())
               << "more than " << maxParentheses << " nested parentheses";
      if (parse(result) || parser.parseRParen())
        return failure();
      --depth;
      return success();
    }
    LinearExpr left, right;
    Relation relation = Relation::Equal;
    if (parseSum(left) || parseRelation(relation) || parseSum(right))
      return failure();
    result = Condition::compare(left, relation, right);
    return success();
  }

  AsmParser &parser;
  VariableParser parseVariable;
  unsigned depth = 0;
};
} // namespace

static void printWith(raw_ostream &os, const Condition &condition,
                      NamePrinter printName) {
  condition.print(os, printName, inOperations);
}

static void printWith(raw_ostream &os, const Update &update,
                      NamePrinter printName) {
  if (update.isIdentity())
    os << "skip";
  update.print(os, printName);
}

static void printWith(raw_ostream &os, ArrayRef<Input> inputs,
                      NamePrinter printName) {
  auto printOperand = [&](const LinearExpr &expr) {
    bool isPlain = expr.isConstant() || expr.asVariable();
    os << (isPlain ? "" : "(");
    expr.print(os, printName);
    os << (isPlain ? "" : ")");
  };
  for (auto [k, input] : llvm::enumerate(inputs)) {
    os << (k == 0 ? " with in" : ", in") << k;
    if (input.isFree())
      continue;
    os << " = ";
    printOperand(input.left);
    os << (input.isProduct() ? " * " : " floordiv ");
    printOperand(input.right);
  }
}

std::optional<unsigned> cprog::inputNamed(StringRef word) {
  constexpr unsigned mostInputs = 1 << 30;
  unsigned number = 0;
  if (!word.consume_front("in") || word.getAsInteger(10, number) ||
      number >= mostInputs)
    return std::nullopt;
  return firstInput + number;
}

ParseResult OperandParser::parseCounter(unsigned &position) {
  SMLoc start = parser.getCurrentLocation();
  if (StringRef word; succeeded(parser.parseOptionalKeyword(&word))) {
    std::optional<unsigned> input = inputNamed(word);
    if (!input)
      return parser.emitError(start, "expected a counter or an input");
    position = *input;
    return success();
  }
  OpAsmParser::UnresolvedOperand operand;
  if (parser.parseOperand(operand))
    return failure();
  auto [entry, isNew] =
      positions.try_emplace({operand.name, operand.number}, operands.size());
  if (isNew)
    operands.push_back(operand);
  position = entry->second;
  return success();
}

ParseResult OperandParser::parse(Condition &condition) {
  auto variable = [&](unsigned &n) { return parseCounter(n); };
  return Grammar(parser, variable).parse(condition);
}

ParseResult OperandParser::parse(Update &update) {
  auto variable = [&](unsigned &n) { return parseCounter(n); };
  return Grammar(parser, variable).parse(update);
}

ParseResult OperandParser::parse(Inputs &inputs) {
  auto variable = [&](unsigned &n) { return parseCounter(n); };
  return Grammar(parser, variable).parse(inputs);
}

ParseResult OperandParser::parseUnused() {
  if (failed(parser.parseOptionalKeyword("mentions")))
    return success();
  return parser.parseCommaSeparatedList(AsmParser::Delimiter::Paren, [&] {
    unsigned position = 0;
    return parseCounter(position);
  });
}

ParseResult OperandParser::finish(OperationState &state, Type type) {
  return failure(parser.parseOptionalAttrDict(state.attributes) ||
                 parser.resolveOperands(operands, type, state.operands));
}

void OperandPrinter::printCounter(unsigned position) {
  if (isInput(position)) {
    printer << "in" << position - firstInput;
    return;
  }
  used[position] = true;
  printer << op->getOperand(position);
}

void OperandPrinter::print(const Condition &condition) {
  printWith(printer.getStream(), condition,
            [&](unsigned n) { printCounter(n); });
}

void OperandPrinter::print(const Update &update) {
  printWith(printer.getStream(), update, [&](unsigned n) { printCounter(n); });
}

void OperandPrinter::print(ArrayRef<Input> inputs) {
  printWith(printer.getStream(), inputs, [&](unsigned n) { printCounter(n); });
}

void OperandPrinter::printUnused() {
  SmallVector<Value> unused;
  for (auto [operand, isUsed] : llvm::zip(op->getOperands(), used))
    if (!isUsed)
      unused.push_back(operand);
  if (!unused.empty())
    printer << " mentions(" << unused << ')';
}

template <typename T>
static ParseResult parseNumberedValue(AsmParser &parser, T &value) {
  auto variable = [&](unsigned &number) -> ParseResult {
    SMLoc start = parser.getCurrentLocation();
    StringRef word;
    if (parser.parseKeyword(&word))
      return failure();
    if (std::optional<unsigned> input = inputNamed(word))
      number = *input;
    else if (!word.consume_front("v") || word.getAsInteger(10, number) ||
             number > INT32_MAX)
      return parser.emitError(start, "expected a variable such as 'v0'");
    return success();
  };
  return Grammar(parser, variable).parse(value);
}

ParseResult cprog::parseNumbered(AsmParser &parser, Condition &condition) {
  return parseNumberedValue(parser, condition);
}

ParseResult cprog::parseNumbered(AsmParser &parser, Update &update) {
  return parseNumberedValue(parser, update);
}

ParseResult cprog::parseNumbered(AsmParser &parser, Inputs &inputs) {
  return parseNumberedValue(parser, inputs);
}

static auto numberedNames(raw_ostream &os) {
  return [&os](unsigned n) {
    os << (isInput(n) ? "in" : "v") << (isInput(n) ? n - firstInput : n);
  };
}

void cprog::printNumbered(AsmPrinter &printer, const Condition &condition) {
  raw_ostream &os = printer.getStream();
  condition.print(os, numberedNames(os), inAttributes);
}

void cprog::printNumbered(AsmPrinter &printer, const Update &update) {
  printWith(printer.getStream(), update, numberedNames(printer.getStream()));
}

void cprog::printNumbered(AsmPrinter &printer, ArrayRef<Input> inputs) {
  printWith(printer.getStream(), inputs, numberedNames(printer.getStream()));
}

void cprog::nameHandle(Value handle, StringRef name,
                       OpAsmSetValueNameFn setName) {
  std::string plain;
  for (char c : name)
    if (c != ']')
      plain += llvm::isAlnum(c) ? c : '_';
  setName(handle, plain);
}

Integer cprog::toInteger(const APInt &value) {
  if (value.getSignificantBits() <= 64)
    return value.getSExtValue();
  SmallString<40> digits;
  value.toStringSigned(digits, 16);
  return Integer::parse(digits, 16).value_or(0);
}

IntegerAttr cprog::toAttr(MLIRContext *context, const Integer &value) {
  unsigned width = std::max<unsigned>(64, value.bits() + 1);
  return IntegerAttr::get(IntegerType::get(context, width),
                          APInt(width, value.str(16), 16));
}
