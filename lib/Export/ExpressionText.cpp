#include "ExpressionText.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

ExpressionText::ExpressionText(llvm::ArrayRef<std::string> names, Inputs given)
    : names(names), inputs(std::move(given)), texts(2 * inputs.size()) {
  for (auto [k, input] : llvm::enumerate(inputs)) {
    std::string left = operand(input.left), right = operand(input.right);
    if (input.isFree()) {
      texts[k] = "in" + std::to_string(k);
    } else if (input.isProduct()) {
      texts[k] = left + (left == right ? "^2" : " * " + right);
    } else {
      texts[k] = (left + " / ").append(right);
      texts[inputs.size() + k] = (left + " % ").append(right);
    }
  }
}

LinearExpr ExpressionText::withRemainders(LinearExpr expr) const {
  auto lengthOf = [](const LinearExpr &sum) {
    return 2 * sum.terms.size() + !sum.constant.isZero();
  };
  for (size_t k = readsInput(expr) ? inputs.size() : 0; k-- > 0;) {
    const Input &input = inputs[k];
    Integer factor = expr.terms[firstInput + k];
    if (input.kind != Input::Kind::Quotient || factor.isZero() ||
        !divides(input.divisor(), factor))
      continue;
    LinearExpr other = expr + (input.left - inputValue(k) * input.divisor() -
                               inputValue(inputs.size() + k)) *
                                  (factor / input.divisor());
    if (lengthOf(other) < lengthOf(expr))
      expr = std::move(other);
  }
  return expr;
}

std::string ExpressionText::nameOf(unsigned variable, bool isFactor) const {
  if (!isInput(variable))
    return names[variable];
  unsigned k = variable - firstInput;
  bool rounds = k >= inputs.size() || inputs[k].kind == Input::Kind::Quotient;
  return rounds && isFactor ? "(" + texts[k] + ")" : texts[k];
}

std::string ExpressionText::operand(const LinearExpr &expr) const {
  std::optional<unsigned> variable = expr.asVariable();
  bool isPlain = (expr.isConstant() && expr.constant.sign() >= 0) ||
                 (variable && (!isInput(*variable) ||
                               inputs[*variable - firstInput].isFree()));
  return isPlain ? of(expr) : "(" + of(expr) + ")";
}

std::string ExpressionText::of(const LinearExpr &expr) const {
  std::string text;
  llvm::raw_string_ostream os(text);
  LinearExpr shown = withRemainders(expr);
  shown.print(os, [&](unsigned variable) {
    // A minus sign in front binds tighter than `/`.
    const Integer &factor = shown.terms[variable];
    os << nameOf(variable,
                 factor != 1 &&
                     (factor != -1 || shown.terms.front().index == variable));
  });
  return text;
}

std::string ExpressionText::of(const Condition &condition) const {
  Condition mapped;
  if (!inputs.empty())
    mapped = condition.mapExprs(
        [&](const LinearExpr &expr) { return withRemainders(expr); });
  const Condition &shown = inputs.empty() ? condition : mapped;
  llvm::SmallDenseSet<unsigned> scaled;
  shown.forEachAtom([&](const Condition &atom) {
    for (const auto &[variable, factor] : atom.expr().terms)
      if (isInput(variable) && abs(factor) != 1)
        scaled.insert(variable);
  });
  std::string text;
  llvm::raw_string_ostream os(text);
  shown.print(os, [&](unsigned variable) {
    os << nameOf(variable, scaled.contains(variable));
  });
  return text;
}
