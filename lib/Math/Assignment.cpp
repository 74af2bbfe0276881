#include "cprog/Math/Assignment.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

Assignment::Assignment(const Update &update) {
  for (const auto &[counter, value] : update.rows())
    changed.emplace_hint(changed.end(), counter, Polynomial(value));
}

const Polynomial *Assignment::find(unsigned variable) const {
  auto row = changed.find(variable);
  return row == changed.end() ? nullptr : &row->second;
}

Polynomial Assignment::valueOf(unsigned variable) const {
  const Polynomial *value = find(variable);
  return value ? *value : Polynomial::variable(variable);
}

void Assignment::set(unsigned variable, Polynomial value) {
  if (value.asVariable() == variable)
    keep(variable);
  else
    changed[variable] = std::move(value);
}

std::optional<Update> Assignment::asLinear() const {
  std::vector<Update::Row> linear;
  for (const auto &[variable, value] : changed) {
    std::optional<LinearExpr> expr = value.asLinear();
    if (!expr)
      return std::nullopt;
    linear.push_back({variable, std::move(*expr)});
  }
  return Update(std::move(linear));
}

bool Assignment::apply(Values &values) const {
  llvm::SmallVector<Integer, 16> results;
  for (const auto &[variable, value] : changed)
    if (results.emplace_back(value.evaluate(values)).bits() > maxValueBits)
      return false;
  for (auto [row, result] : llvm::zip(changed, results))
    values[row.first] = std::move(result);
  return true;
}

Assignment Assignment::map(
    llvm::function_ref<Polynomial(const Polynomial &)> image) const {
  Assignment result;
  for (const auto &[variable, value] : changed)
    result.set(variable, image(value));
  return result;
}
