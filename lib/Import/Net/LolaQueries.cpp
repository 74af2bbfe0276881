// LoLA's formulas. A parenthesis may hold a sum or a condition, so one grammar
// reads both.

#include "../Expression.h"
#include "NetDraft.h"
#include "Queries.h"
#include "Words.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/StringSwitch.h"

#include <variant>

using namespace cprog;
using llvm::StringRef;

static std::optional<Relation> relationSpelt(StringRef word) {
  return llvm::StringSwitch<std::optional<Relation>>(word)
      .Case("=", Relation::Equal)
      .Cases({"!=", "<>", "#"}, Relation::NotEqual)
      .Case("<", Relation::Less)
      .Case("<=", Relation::LessEqual)
      .Case(">", Relation::Greater)
      .Case(">=", Relation::GreaterEqual)
      .Default(std::nullopt);
}

/// The letters of a temporal operator, or nothing.
static StringRef lettersOf(StringRef word) {
  if (word.find_first_not_of("AEFGX") == StringRef::npos)
    return word;
  return llvm::StringSwitch<StringRef>(word)
      .Case("ALLPATH", "A")
      .Case("EXPATH", "E")
      .Case("EVENTUALLY", "F")
      .Cases({"ALWAYS", "GLOBALLY"}, "G")
      .Case("NEXTSTATE", "X")
      .Default("");
}

namespace {

class FormulaReader : Words {
public:
  FormulaReader(const Source &source, Reporter &reporter, const SourceNet &net)
      : Words(source, reporter, lolaSyntax), parts(net, reporter) {
    for (const SourceNet::Node &node : net.places)
      if (!lettersOf(node.label()).empty())
        placesLikeOperators.insert(node.label());
  }

  std::vector<Query> read() {
    std::vector<Query> queries;
    do {
      Query query{std::to_string(queries.size() + 1), place()};
      accept("FORMULA");
      std::optional<Value> value = readFormula();
      if (!value || !requireClaim(*value, query.at))
        return {};
      auto &[prefix, isNegated, condition] = std::get<Claim>(*value);
      if (prefix != "EF" && prefix != "AG")
        query.obstacle = notReachability;
      query.target = prefix == "AG" ? !condition : std::move(condition);
      query.isInvariant = (prefix == "AG") != isNegated;
      queries.push_back(std::move(query));
      accept(";");
    } while (accept(":"));
    if (!peek().empty())
      expected("an operator or the end of the file");
    return queries;
  }

private:
  /// A condition behind temporal operators, and a negation of the whole. What
  /// has not this form has a `?` in its prefix.
  struct Claim {
    std::string prefix;
    bool isNegated = false;
    Condition condition;
  };
  using Value = std::variant<LinearExpr, Claim>;
  using Read = std::optional<Value> (FormulaReader::*)();

  static std::optional<Value> plain(std::optional<Condition> condition) {
    if (!condition)
      return std::nullopt;
    return Claim{.condition = std::move(*condition)};
  }

  static auto whereIs(Place at) {
    return [at] { return at; };
  }

  bool requireClaim(const Value &value, Place at) {
    if (!std::holds_alternative<Claim>(value))
      reporter.error(at) << "expected a condition, found a number";
    return std::holds_alternative<Claim>(value);
  }

  bool requireSum(const Value &value, Place at) {
    if (std::holds_alternative<Claim>(value))
      reporter.error(at) << "expected a number, found a condition";
    return !std::holds_alternative<Claim>(value);
  }

  std::optional<Value> readNested(Read read) {
    Nesting nesting(depth);
    return nesting.isTooDeep(reporter, place()) ? std::nullopt
                                                : (this->*read)();
  }

  std::optional<Claim> readClaim(Read read) {
    Place at = place();
    std::optional<Value> value = readNested(read);
    if (!value || !requireClaim(*value, at))
      return std::nullopt;
    return std::get<Claim>(std::move(*value));
  }

  static void negate(Claim &claim) {
    if (claim.prefix.empty())
      claim.condition = !claim.condition;
    else
      claim.isNegated = !claim.isNegated;
  }

  static std::optional<Value> behind(StringRef letters,
                                     std::optional<Claim> claim) {
    if (!claim)
      return std::nullopt;
    claim->prefix = (letters + (claim->isNegated ? "?" : "") +
                     StringRef(claim->prefix).take_front(2))
                        .str();
    return std::move(*claim);
  }

  /// Reads operands with one of the operators between each two, from the left.
  std::optional<Value> readChain(Read operand,
                                 std::initializer_list<StringRef> operators) {
    Place at = place();
    std::optional<Value> first = (this->*operand)();
    if (!first || !llvm::is_contained(operators, peek()))
      return first;
    if (!requireClaim(*first, at))
      return std::nullopt;
    bool isTemporal = !std::get<Claim>(*first).prefix.empty();
    std::vector<Condition> joined = {std::get<Claim>(*first).condition};
    bool isAnd = this->at("AND");
    auto join = [&] {
      return (isAnd ? Condition::all
                    : Condition::any)(std::exchange(joined, {}));
    };
    // Other operators nest their left side.
    for (unsigned nested = 0; llvm::is_contained(operators, peek());) {
      at = place();
      StringRef word = take();
      std::optional<Claim> next = readClaim(operand);
      if (!next)
        return std::nullopt;
      isTemporal |= !next->prefix.empty() || word[0] == 'U' || word[0] == 'R';
      if (word == "AND" || word == "OR") {
        joined.push_back(std::move(next->condition));
        continue;
      }
      if (++nested + depth > limits::nesting) {
        reporter.refuse(at, "this is nested too deeply", limits::nesting);
        return std::nullopt;
      }
      std::optional<Condition> both =
          word == "->" ? !join() || next->condition
                       : parts.equivalence(word == "XOR" ? !join() : join(),
                                           next->condition, whereIs(at));
      if (!both)
        return std::nullopt;
      joined = {std::move(*both)};
    }
    return Claim{.prefix = isTemporal ? "?" : "", .condition = join()};
  }

  std::optional<Value> readUntil() {
    return readChain(&FormulaReader::readFormula,
                     {"UNTIL", "U", "RELEASE", "R"});
  }
  std::optional<Value> readFormula() {
    return readChain(&FormulaReader::readImplication, {"<->"});
  }
  std::optional<Value> readImplication() {
    return readChain(&FormulaReader::readOr, {"->"});
  }
  std::optional<Value> readOr() {
    return readChain(&FormulaReader::readAnd, {"OR", "XOR"});
  }
  std::optional<Value> readAnd() {
    return readChain(&FormulaReader::readPrefixed, {"AND"});
  }

  /// Whether the word here is the name of a place, and is used as one.
  bool atPlaceLikeOperator() {
    if (!placesLikeOperators.contains(peek()))
      return false;
    Words ahead = *this;
    ahead.take();
    return relationSpelt(ahead.peek()) ||
           llvm::is_contained({"+", "-", "*", ")"}, ahead.peek());
  }

  std::optional<Value> readPrefixed() {
    if (at("NOT") || at("IMPOSSIBLE")) {
      bool isNot = take() == "NOT";
      std::optional<Claim> claim = readClaim(
          isNot ? &FormulaReader::readPrefixed : &FormulaReader::readFormula);
      if (claim)
        negate(*claim);
      return isNot && claim ? std::move(*claim)
                            : behind("AG", std::move(claim));
    }
    if (at("REACHABLE") || at("INVARIANT")) {
      StringRef letters = take() == "REACHABLE" ? "EF" : "AG";
      return behind(letters, readClaim(&FormulaReader::readFormula));
    }
    if (lettersOf(peek()).empty() || atPlaceLikeOperator())
      return readComparison();
    StringRef letters = lettersOf(take());
    return behind(letters, readClaim(&FormulaReader::readPrefixed));
  }

  std::optional<Value> readComparison() {
    Place first = place();
    std::optional<Value> left = readSum();
    std::optional<Relation> relation = relationSpelt(peek());
    if (!left || !relation)
      return left;
    take();
    Place second = place();
    std::optional<Value> right = readSum();
    if (!right || !requireSum(*left, first) || !requireSum(*right, second))
      return std::nullopt;
    return plain(Condition::compare(std::get<LinearExpr>(*left), *relation,
                                    std::get<LinearExpr>(*right)));
  }

  std::optional<Value> readSum() {
    Place start = place();
    std::optional<Value> value = readProduct();
    if (!at("+") && !at("-"))
      return value;
    Vector::Entries terms;
    Integer constant;
    for (int sign = 1; value && requireSum(*value, start);) {
      const LinearExpr &part = std::get<LinearExpr>(*value);
      constant += part.constant * sign;
      llvm::append_range(terms, part.terms * sign);
      if (!at("+") && !at("-"))
        return LinearExpr(Vector(std::move(terms)), constant);
      sign = take() == "+" ? 1 : -1;
      start = place();
      value = readProduct();
    }
    return std::nullopt;
  }

  std::optional<Value> readProduct() {
    Place first = place();
    std::optional<Value> left = readOperand();
    while (left && accept("*")) {
      Place second = place();
      std::optional<Value> right = readOperand();
      if (!right || !requireSum(*left, first) || !requireSum(*right, second))
        return std::nullopt;
      left = parts.product(std::get<LinearExpr>(*left),
                           std::get<LinearExpr>(*right), whereIs(second));
    }
    return left;
  }

  std::optional<Value> readOperand() {
    Place start = place();
    if (accept("(")) {
      std::optional<Value> inner = readNested(&FormulaReader::readUntil);
      return inner && expect(")") ? inner : std::nullopt;
    }
    if (at("TRUE") || at("FALSE"))
      return plain(Condition::constant(take() == "TRUE"));
    if (accept("DEADLOCK"))
      return plain(parts.deadlock(whereIs(start)));
    if (accept("INITIAL"))
      return plain(parts.initial(whereIs(start)));
    if (accept("FIREABLE")) {
      if (!expect("("))
        return std::nullopt;
      start = place();
      std::optional<Value> value =
          plain(parts.fireable(take(), whereIs(start)));
      return value && expect(")") ? value : std::nullopt;
    }
    if (!atName() || at("oo") || at("MAX")) {
      expected("a place, a number or a condition");
      return std::nullopt;
    }
    return readName();
  }

  std::optional<Value> readName() {
    Place start = place();
    StringRef word = take(), digits = word;
    int sign = digits.consume_front("-") ? -1 : 1;
    if (!digits.empty() && llvm::all_of(digits, llvm::isDigit)) {
      std::optional<Integer> value =
          readCount(digits, "a number", whereIs(start), reporter);
      return value ? std::optional<Value>(*value * sign) : std::nullopt;
    }
    if (std::optional<unsigned> number =
            parts.places.find(word, whereIs(start), reporter))
      return LinearExpr::variable(*number);
    return std::nullopt;
  }

  FormulaParts parts;
  llvm::StringSet<> placesLikeOperators;
  unsigned depth = 0;
};

} // namespace

std::vector<Query> cprog::readLolaQueries(const Source &source,
                                          Reporter &reporter,
                                          const SourceNet &net) {
  return FormulaReader(source, reporter, net).read();
}
