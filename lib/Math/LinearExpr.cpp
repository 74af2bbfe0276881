#include "cprog/Math/LinearExpr.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

std::optional<unsigned> LinearExpr::asVariable() const {
  if (terms.size() == 1 && terms.front().value == 1 && constant.isZero())
    return terms.front().index;
  return std::nullopt;
}

uint64_t LinearExpr::bits() const {
  uint64_t most = constant.bits();
  for (const Vector::Entry &term : terms)
    most = std::max(most, term.value.bits());
  return most;
}

LinearExpr LinearExpr::substitute(
    llvm::function_ref<const LinearExpr *(unsigned)> image) const {
  Vector::Entries entries;
  Integer offset = constant;
  for (const auto &[index, factor] : terms) {
    const LinearExpr *replacement = image(index);
    if (!replacement) {
      entries.push_back({index, factor});
      continue;
    }
    for (const auto &[inner, value] : replacement->terms)
      entries.push_back({inner, factor * value});
    offset.addProduct(factor, replacement->constant);
  }
  return {Vector(std::move(entries)), std::move(offset)};
}

LinearExpr LinearExpr::rename(Renaming renaming) const {
  Vector::Entries entries;
  entries.reserve(terms.size());
  for (const auto &[index, value] : terms)
    entries.emplace_back(renaming(index), value);
  return {Vector(std::move(entries)), constant};
}

void LinearExpr::print(llvm::raw_ostream &os, NamePrinter printName) const {
  bool first = true;
  auto printSign = [&](const Integer &value) {
    if (first)
      os << (value.sign() < 0 ? "-" : "");
    else
      os << (value.sign() < 0 ? " - " : " + ");
    first = false;
  };
  for (const auto &[index, value] : terms) {
    printSign(value);
    if (abs(value) != 1)
      os << abs(value) << " * ";
    printName(index);
  }
  if (first || !constant.isZero()) {
    printSign(constant);
    os << abs(constant);
  }
}
