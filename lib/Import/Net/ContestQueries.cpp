// The formulas of the Model Checking Contest.

#include "Queries.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/StringSwitch.h"

using namespace cprog;
using llvm::StringRef;

namespace {

class ContestReader {
public:
  ContestReader(XmlFile &file, const SourceNet &net)
      : file(file), parts(net, file.reporter) {}

  void readFormula(Element formula, Query &query) {
    isTemporal = false;
    bool isNegated = false;
    Element top = onlyOperandOf(formula);
    for (; isNegation(top); top = onlyOperandOf(top))
      isNegated = !isNegated;
    StringRef tag = tagOf(top);
    bool isAll = tag == "all-paths" || tag == "invariant";
    if (tag == "exists-path" || tag == "all-paths") {
      top = onlyOperandOf(top);
      isTemporal = tagOf(top) != (isAll ? "globally" : "finally");
    } else {
      isTemporal = !isAll && tag != "possibility" && tag != "impossibility";
    }
    std::optional<Condition> condition =
        isTemporal ? std::nullopt : readCondition(onlyOperandOf(top));
    if (isTemporal)
      query.obstacle = notReachability;
    if (!condition)
      return;
    query.target = isAll ? !*condition : std::move(*condition);
    query.isInvariant = (isAll || tag == "impossibility") != isNegated;
  }

private:
  static bool isNegation(Element element) {
    return tagOf(element) == "negation" || tagOf(element) == "not";
  }

  auto whereIs(Element element) {
    return [this, element] { return file.placeOf(element); };
  }

  /// Empty after an error.
  llvm::SmallVector<Element> operandsOf(Element element, size_t fewest,
                                        size_t most = SIZE_MAX) {
    llvm::SmallVector<Element> operands(elementsIn(element));
    if (operands.size() >= fewest && operands.size() <= most)
      return operands;
    if (element)
      file.error(element) << "'" << tagOf(element) << "' takes "
                          << (fewest < most ? "at least " : "") << fewest
                          << (fewest == 1 ? " operand" : " operands");
    return {};
  }

  Element onlyOperandOf(Element element) {
    llvm::SmallVector<Element> operands = operandsOf(element, 1, 1);
    return operands.empty() ? Element() : operands[0];
  }

  std::nullopt_t unexpected(Element element, StringRef wanted) {
    if (llvm::is_contained({"exists-path", "all-paths", "finally", "globally",
                            "next", "until", "possibility", "impossibility",
                            "invariant", "place-bound", "is-live"},
                           tagOf(element)))
      isTemporal = true;
    else if (element)
      file.error(element) << "expected " << wanted << ", found '"
                          << tagOf(element) << "'";
    return std::nullopt;
  }

  std::optional<LinearExpr> readTokens(Element count) {
    Vector::Entries terms;
    for (Element place : operandsOf(count, 1)) {
      std::optional<unsigned> number =
          tagOf(place) == "place"
              ? parts.places.find(textIn(place), whereIs(place), file.reporter)
              : unexpected(place, "'place'");
      if (!number)
        return std::nullopt;
      terms.push_back({*number, 1});
    }
    return LinearExpr(Vector(std::move(terms)), 0);
  }

  std::optional<LinearExpr> readNumber(Element element) {
    StringRef tag = tagOf(element);
    if (tag == "tokens-count")
      return readTokens(element);
    if (tag == "integer-constant") {
      std::string text = textIn(element);
      StringRef digits = text;
      int sign = digits.consume_front("-") ? -1 : 1;
      std::optional<Integer> value =
          file.readCount(digits, "a constant", element);
      return value ? std::optional<LinearExpr>(*value * sign) : std::nullopt;
    }
    bool subtracts = tag == "integer-difference";
    if (!subtracts && tag != "integer-sum" && tag != "integer-product")
      return unexpected(element, "a number");
    std::optional<LinearExpr> total;
    for (Element operand : operandsOf(element, subtracts ? 2 : 1)) {
      std::optional<LinearExpr> value = readNumber(operand);
      if (value && total && tag == "integer-product")
        total = parts.product(*total, *value, whereIs(element));
      else if (value && total)
        total->addMultiple(subtracts ? -1 : 1, *value);
      else
        total = std::move(value);
      if (!total)
        break;
    }
    return total;
  }

  std::optional<Condition> readComparison(Element element) {
    auto relation = llvm::StringSwitch<std::optional<Relation>>(tagOf(element))
                        .Case("integer-le", Relation::LessEqual)
                        .Case("integer-lt", Relation::Less)
                        .Case("integer-ge", Relation::GreaterEqual)
                        .Case("integer-gt", Relation::Greater)
                        .Case("integer-eq", Relation::Equal)
                        .Case("integer-ne", Relation::NotEqual)
                        .Default(std::nullopt);
    if (!relation)
      return unexpected(element, "a condition");
    llvm::SmallVector<Element> sides = operandsOf(element, 2, 2);
    auto left = sides.empty() ? std::nullopt : readNumber(sides[0]);
    auto right = left ? readNumber(sides[1]) : std::nullopt;
    return right ? std::optional(Condition::compare(*left, *relation, *right))
                 : std::nullopt;
  }

  std::optional<Condition> readFireable(Element transition) {
    if (tagOf(transition) != "transition")
      return unexpected(transition, "'transition'");
    return parts.fireable(textIn(transition), whereIs(transition));
  }

  std::optional<Condition> readCondition(Element element) {
    StringRef tag = tagOf(element);
    if (tag == "true" || tag == "false")
      return Condition::constant(tag == "true");
    if (tag == "deadlock")
      return parts.deadlock(whereIs(element));
    bool isAnd = tag == "conjunction" || tag == "and";
    bool isOr = tag == "disjunction" || tag == "or" || tag == "is-fireable";
    bool isBinary = llvm::is_contained(
        {"implication", "equivalence", "exclusive-disjunction"}, tag);
    if (!isAnd && !isOr && !isBinary && !isNegation(element))
      return readComparison(element);
    size_t fewest = isBinary ? 2 : 1;
    std::vector<Condition> operands;
    for (Element operand :
         operandsOf(element, fewest, isAnd || isOr ? SIZE_MAX : fewest)) {
      std::optional<Condition> part =
          tag == "is-fireable" ? readFireable(operand) : readCondition(operand);
      if (!part)
        return std::nullopt;
      operands.push_back(std::move(*part));
    }
    if (operands.empty())
      return std::nullopt;
    if (isAnd || isOr)
      return (isAnd ? Condition::all : Condition::any)(std::move(operands));
    if (!isBinary)
      return !operands[0];
    if (tag == "implication")
      return !operands[0] || std::move(operands[1]);
    return parts.equivalence(tag == "equivalence" ? operands[0] : !operands[0],
                             std::move(operands[1]), whereIs(element));
  }

  XmlFile &file;
  FormulaParts parts;
  /// Whether the formula at hand has shown that it is of another kind.
  bool isTemporal = false;
};

} // namespace

std::vector<Query> cprog::readContestQueries(XmlFile &file, Element propertySet,
                                             const SourceNet &net,
                                             std::optional<StringRef> only) {
  if (tagOf(propertySet) != "property-set") {
    file.error(propertySet)
        << "expected 'property-set', found '" << tagOf(propertySet) << "'";
    return {};
  }
  ContestReader reader(file, net);
  std::vector<Query> queries;
  llvm::StringSet<> ids;
  for (Element property : elementsIn(propertySet)) {
    if (file.reporter.stopped())
      break;
    Query query{textIn(childOf(property, "id")), file.placeOf(property)};
    Element formula = childOf(property, "formula");
    if (tagOf(property) != "property" || query.id.empty() || !formula)
      file.error(property)
          << "expected a 'property' with an 'id' and a 'formula'";
    else if (!ids.insert(query.id).second)
      file.error(property) << "the id '" << query.id << "' is already taken";
    else if (!only || query.id == only)
      reader.readFormula(formula, query);
    queries.push_back(std::move(query));
  }
  return queries;
}
