#include "Scopes.h"

#include "cprog/Import/Import.h"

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

const Scopes::Meaning *Scopes::find(const Token &name) {
  for (Names *names : {&innermost(), &globals})
    if (auto found = names->find(name.text); found != names->end())
      return &found->second.meaning;
  if (!reportsUnknownNames)
    return nullptr;
  auto error = reporter.error(name.at)
               << "'" << name.text << "' is not declared";
  if (isKeyword(name.text.lower())) {
    error.attachNote() << "keywords are lower case: write '"
                       << name.text.lower() << "'";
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
  std::optional<Integer> index = evaluateConstant(reference.operands[0]);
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

std::optional<LinearExpr>
Scopes::multiplyVariables(const LinearExpr &a, const LinearExpr &b, Place at) {
  StringRef left = builder.nameOf(a.terms.front().index);
  StringRef right = builder.nameOf(b.terms.front().index);
  auto error = reporter.error(at) << "the product of counters '" << left
                                  << "' and '" << right << "' is not affine";
  if (left == right)
    error.attachNote() << "use 'square " << left
                       << " into ...', or 'multiply' on two counters";
  else
    error.attachNote() << "use 'multiply " << left << " with " << right
                       << " into ...'";
  return std::nullopt;
}

std::optional<unsigned> Scopes::evaluateCounter(const Expression &expression) {
  std::optional<LinearExpr> value = evaluate(expression);
  if (!value)
    return std::nullopt;
  if (!value->asVariable())
    reporter.error(expression.start())
        << "expected a counter, not "
        << (value->isConstant() ? "a constant" : "an expression");
  return value->asVariable();
}

Scopes::Meaning Scopes::evaluateArgument(const Expression &expression) {
  if (expression.kind == Expression::Kind::Name)
    if (const auto *array = std::get_if<Array>(find(expression.token)))
      return *array;
  if (std::optional<LinearExpr> value = evaluate(expression))
    return std::move(*value);
  return Broken();
}
