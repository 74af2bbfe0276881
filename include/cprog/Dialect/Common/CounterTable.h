#ifndef CPROG_DIALECT_COMMON_COUNTERTABLE_H
#define CPROG_DIALECT_COMMON_COUNTERTABLE_H

#include "cprog/Math/Inputs.h"

#include "mlir/IR/Operation.h"
#include "llvm/ADT/DenseMap.h"

namespace cprog {

/// Numbers the counters of a program or system. An operation's attributes
/// number only its own operands; this translates between the two.
class CounterTable {
public:
  unsigned add(mlir::Value counter);
  unsigned size() const { return handles.size(); }
  mlir::Value operator[](unsigned counter) const { return handles[counter]; }
  unsigned numberOf(mlir::Value counter) const {
    return numbers.lookup(counter);
  }

  /// Renumbers a condition or update of `op` by this table.
  template <typename T>
  T read(const T &local, mlir::Operation *op) const {
    return local.rename([&](unsigned operand) {
      return isInput(operand) ? operand : numberOf(op->getOperand(operand));
    });
  }
  Inputs readInputs(llvm::ArrayRef<Input> local, mlir::Operation *op) const;

  /// The operands of an operation, and the step in their numbering.
  struct Operands {
    llvm::SmallVector<mlir::Value> values;
    Condition guard;
    Update update;
    Inputs inputs;
  };
  /// `extra` counters become operands even if the step does not use them.
  Operands operandsFor(const Condition &guard, const Update &update = {},
                       llvm::ArrayRef<unsigned> extra = {},
                       llvm::ArrayRef<Input> inputs = {}) const;

private:
  std::vector<mlir::Value> handles;
  llvm::DenseMap<mlir::Value, unsigned> numbers;
};

/// Checks that the operands of `op` differ, that an operation named
/// `counterOp` defines each, that the step uses no others, and that each input
/// is introduced before it is read.
mlir::LogicalResult verifyCounterOperands(mlir::Operation *op,
                                          llvm::StringRef counterOp,
                                          const Condition &guard = {},
                                          const Update &update = {},
                                          llvm::ArrayRef<Input> inputs = {});

} // namespace cprog

#endif // CPROG_DIALECT_COMMON_COUNTERTABLE_H
