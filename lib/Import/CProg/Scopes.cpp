#include "Scopes.h"

#include "cprog/Import/Import.h"

#include "llvm/ADT/SetVector.h"

using namespace mlir;
using namespace cprog;

bool Scopes::declare(const Token &name, Meaning meaning) {
  auto [entry, isNew] =
      innermost().try_emplace(name.text, Binding{std::move(meaning), name.at});
  if (isNew)
    return true;
  auto error = reporter.error(name.at)
               << "'" << name.text << "' is already declared";
  if (entry->second.declared == name.at)
    error.attachNote() << "'for' repeats this declaration; use an array";
  else
    error.attachNote(reporter.locate(entry->second.declared))
        << "the first declaration is here";
  return false;
}

const Scopes::Meaning *Scopes::findQuietly(StringRef name) {
  for (Names *names : {&innermost(), &globals})
    if (auto found = names->find(name); found != names->end())
      return &found->second.meaning;
  return nullptr;
}

const Scopes::Meaning *Scopes::find(const Token &name, StringRef hint) {
  if (const Meaning *meaning = findQuietly(name.text))
    return meaning;
  if (!reportsUnknownNames)
    return nullptr;
  auto error = reporter.error(name.at)
               << "'" << name.text << "' is not declared";
  if (isKeyword(name.text.lower())) {
    error.attachNote() << "keywords are lower case: write '"
                       << name.text.lower() << "'";
  } else if (!hint.empty()) {
    error.attachNote() << hint;
  } else {
    auto known = llvm::to_vector(globals.keys());
    llvm::append_range(known, innermost().keys());
    suggestName(error, name.text, known);
  }
  // Once is enough, also when `for` comes by again.
  globals.try_emplace(name.text, Binding{Broken(), name.at});
  return nullptr;
}

std::optional<LinearExpr> Scopes::element(const Expression &reference,
                                          Array array) {
  std::optional<Integer> index = evaluateConstant(
      reference.operands[0], "to index by a counter k, write 'choose i in 0..N "
                             "{ assume k == i; ... }'");
  if (!index)
    return std::nullopt;
  if (index->sign() >= 0 && *index < array.size)
    return LinearExpr::variable(array.first + index->small());
  reporter.error(reference.operands[0].start())
      << "index " << index->str() << " is outside '" << reference.token.text
      << "', which has " << array.size << " counters";
  return std::nullopt;
}

std::optional<LinearExpr> Scopes::lookUp(const Expression &reference) {
  const Meaning *meaning = find(reference.token);
  if (!meaning || std::holds_alternative<Broken>(*meaning))
    return std::nullopt;
  bool indexed = reference.kind == Expression::Kind::Element;
  const auto *array = std::get_if<Array>(meaning);
  const auto *scalar = std::get_if<LinearExpr>(meaning);
  std::optional<LinearExpr> value;
  if (array && indexed)
    value = element(reference, *array);
  else if (scalar && !indexed)
    value = *scalar;
  else
    reporter.error(reference.token.at)
        << "'" << reference.token.text << "' "
        << (array    ? "is an array, and needs an index"
            : scalar ? "is not an array"
                     : "is a macro, and has no value");
  if (value && mentioned)
    for (const Vector::Entry &term : value->terms)
      mentioned->push_back(term.index);
  return value;
}

LinearExpr Scopes::valueOf(Input input) {
  std::variant<LinearExpr, Input> simple = simplify(std::move(input));
  if (auto *affine = std::get_if<LinearExpr>(&simple))
    return std::move(*affine);
  return inputValue(inputs.numberOf(std::get<Input>(std::move(simple))));
}

std::optional<LinearExpr>
Scopes::multiplyVariables(const LinearExpr &a, const LinearExpr &b, Place) {
  // In lowest terms and in order, equal products are one input.
  Integer scale = 1;
  auto reduced = [&](LinearExpr factor) {
    Integer common = gcd(factor.terms.content(), factor.constant) *
                     factor.terms.front().value.sign();
    factor.terms /= common;
    factor.constant /= common;
    scale *= common;
    return factor;
  };
  LinearExpr left = reduced(a), right = reduced(b);
  if (std::tie(right.terms, right.constant) <
      std::tie(left.terms, left.constant))
    std::swap(left, right);
  return valueOf(Input::product(std::move(left), std::move(right))) * scale;
}

std::optional<LinearExpr> Scopes::divideVariables(const LinearExpr &dividend,
                                                  const LinearExpr &divisor,
                                                  const Token &operation) {
  if (divisor.isConstant() && divisor.constant.sign() > 0)
    return valueOf(Input::quotient(dividend, divisor.constant));
  auto error = reporter.error(operation.at);
  if (divisor.isConstant()) {
    error << "the divisor of a counter must be positive";
    error.attachNote() << "'x / -2' is '-x / 2'";
  } else {
    error << "the divisor must be a constant";
    error.attachNote()
        << "to divide x by y, write 'havoc q, r; assume x == q * "
           "y + r, r >= 0, r < y'";
  }
  return std::nullopt;
}

Inputs Scopes::takeInputs(GuardedUpdate &step) const {
  if (inputs.size() == 0)
    return {};
  llvm::SetVector<unsigned> found;
  auto note = [&](unsigned variable) {
    if (isInput(variable))
      found.insert(variable);
  };
  step.guard.forEachVariable(note);
  step.update.forEachVariable(note);
  for (size_t i = 0; i < found.size(); ++i)
    inputs[found[i] - firstInput].forEachVariable(note);
  auto used = found.takeVector();
  llvm::sort(used);
  auto renumber = [&](unsigned variable) -> unsigned {
    return isInput(variable)
               ? firstInput + (llvm::lower_bound(used, variable) - used.begin())
               : variable;
  };
  step = {step.guard.rename(renumber), step.update.rename(renumber)};
  Inputs own;
  for (unsigned variable : used)
    own.push_back(inputs[variable - firstInput].map(
        [&](const LinearExpr &expr) { return expr.rename(renumber); }));
  return own;
}

std::optional<unsigned> Scopes::evaluateCounter(const Expression &expression) {
  std::optional<LinearExpr> value = evaluate(expression);
  if (!value)
    return std::nullopt;
  if (value->asVariable() && !readsInput(*value))
    return value->asVariable();
  reporter.error(expression.start())
      << "expected a counter, not "
      << (value->isConstant() ? "a constant" : "an expression");
  return std::nullopt;
}

Scopes::Meaning Scopes::evaluateArgument(const Expression &expression) {
  if (expression.kind == Expression::Kind::Name)
    if (const auto *array = std::get_if<Array>(find(expression.token)))
      return *array;
  if (std::optional<LinearExpr> value = evaluate(expression))
    return std::move(*value);
  return Broken();
}
