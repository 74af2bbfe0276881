#ifndef CPROG_DIALECT_COMMON_SYNTAX_H
#define CPROG_DIALECT_COMMON_SYNTAX_H

#include "cprog/Math/Inputs.h"

#include "mlir/IR/OpImplementation.h"
#include "llvm/ADT/DenseMap.h"

namespace cprog {

/// Parses conditions and updates over an operation's operands, which it
/// collects as they appear.
class OperandParser {
public:
  explicit OperandParser(mlir::OpAsmParser &parser) : parser(parser) {}

  mlir::ParseResult parseCounter(unsigned &position);
  mlir::ParseResult parse(Condition &condition);
  mlir::ParseResult parse(Update &update);
  /// Parses `with in0, in1 = %x floordiv 2`, if it is there.
  mlir::ParseResult parse(Inputs &inputs);
  /// Parses what `OperandPrinter::printUnused` prints.
  mlir::ParseResult parseUnused();
  /// Parses the attribute dictionary and gives the operation its operands.
  mlir::ParseResult finish(mlir::OperationState &state, mlir::Type type);

private:
  mlir::OpAsmParser &parser;
  llvm::SmallVector<mlir::OpAsmParser::UnresolvedOperand> operands;
  llvm::DenseMap<std::pair<llvm::StringRef, unsigned>, unsigned> positions;
};

/// Prints conditions and updates with the names of an operation's operands.
class OperandPrinter {
public:
  OperandPrinter(mlir::OpAsmPrinter &printer, mlir::Operation *op)
      : printer(printer), op(op), used(op->getNumOperands()) {}

  void print(const Condition &condition);
  void print(const Update &update);
  void print(llvm::ArrayRef<Input> inputs);
  /// Prints `mentions(%a, %b)` for the operands that were not printed so far.
  void printUnused();

private:
  void printCounter(unsigned position);

  mlir::OpAsmPrinter &printer;
  mlir::Operation *op;
  std::vector<bool> used;
};

/// The syntax inside attributes, where the operands are `v0`, `v1`, ...
mlir::ParseResult parseNumbered(mlir::AsmParser &parser, Condition &condition);
mlir::ParseResult parseNumbered(mlir::AsmParser &parser, Update &update);
void printNumbered(mlir::AsmPrinter &printer, const Condition &condition);
void printNumbered(mlir::AsmPrinter &printer, const Update &update);
mlir::ParseResult parseNumbered(mlir::AsmParser &parser, Inputs &inputs);
void printNumbered(mlir::AsmPrinter &printer, llvm::ArrayRef<Input> inputs);

template <typename T>
mlir::ParseResult parseNumbered(mlir::AsmParser &parser, T &value,
                                Inputs &inputs) {
  return mlir::failure(parseNumbered(parser, value) ||
                       parseNumbered(parser, inputs));
}
template <typename T>
void printNumbered(mlir::AsmPrinter &printer, const T &value,
                   llvm::ArrayRef<Input> inputs) {
  printNumbered(printer, value);
  printNumbered(printer, inputs);
}

/// The variable of the input with this name, such as `in0`.
std::optional<unsigned> inputNamed(llvm::StringRef word);

/// Gives a counter's handle an SSA name that resembles the counter's own.
void nameHandle(mlir::Value handle, llvm::StringRef name,
                mlir::OpAsmSetValueNameFn setName);

/// MLIR's signless integers are read as signed.
Integer toInteger(const llvm::APInt &value);
mlir::IntegerAttr toAttr(mlir::MLIRContext *context, const Integer &value);

} // namespace cprog

#endif // CPROG_DIALECT_COMMON_SYNTAX_H
