#ifndef CPROG_DIALECT_CPROG_MARKS_H
#define CPROG_DIALECT_CPROG_MARKS_H

#include "cprog/Math/Word.h"

#include "mlir/IR/BuiltinTypes.h"
#include "mlir/IR/Operation.h"

/// The attributes with which `lift-to-cprog` says what a statement stands for.
namespace cprog::marks {

/// On a `havoc`: the words for what is not modelled.
inline constexpr llvm::StringLiteral unmodelled = "cprog.unmodelled";
/// Beside that: the other counters decide the value, so a run cannot count on
/// one that keeps it defined.
inline constexpr llvm::StringLiteral computed = "cprog.computed";
/// On an `assume`: without it the behaviour is undefined,
inline constexpr llvm::StringLiteral defined = "cprog.defined";
/// or it only says what values a `havoc` may give.
inline constexpr llvm::StringLiteral bound = "cprog.bound";
/// On an `update`: it keeps the low bits, and no test reads any others.
inline constexpr llvm::StringLiteral wrap = "cprog.wrap";
/// On a choice: for each way, its words in a trace, if it has any.
inline constexpr llvm::StringLiteral branches = "cprog.branches";
/// On a counter: the type as which its low bits are shown.
inline constexpr llvm::StringLiteral word = "cprog.word";

/// Whether the code takes its way by the condition of the statement.
inline bool steers(mlir::Operation *op) {
  return !op->hasAttr(defined) && !op->hasAttr(bound);
}

inline void setWord(mlir::Operation *counter, Word shown) {
  using mlir::IntegerType;
  counter->setDiscardableAttr(
      word, mlir::TypeAttr::get(IntegerType::get(
                counter->getContext(), shown.bits,
                shown.isSigned ? IntegerType::Signed : IntegerType::Unsigned)));
}

inline std::optional<Word> wordOf(mlir::Operation *counter) {
  auto attribute = counter->getAttrOfType<mlir::TypeAttr>(word);
  auto type = attribute
                  ? llvm::dyn_cast<mlir::IntegerType>(attribute.getValue())
                  : nullptr;
  if (!type || type.getWidth() == 0)
    return std::nullopt;
  return Word{type.getWidth(), type.isSigned()};
}

} // namespace cprog::marks

#endif // CPROG_DIALECT_CPROG_MARKS_H
