#ifndef CPROG_LIB_CONVERSION_CPROGTOSTD_EXACTARITHMETIC_H
#define CPROG_LIB_CONVERSION_CPROGTOSTD_EXACTARITHMETIC_H

#include "cprog/Math/Inputs.h"

#include "mlir/IR/Builders.h"

namespace cprog {

mlir::Value constantOf(mlir::ImplicitLocOpBuilder &builder,
                       const Integer &value, unsigned width);

/// Emits an error if the step needs wider arithmetic than LLVM compiles
/// quickly.
mlir::LogicalResult checkWidth(mlir::Operation *op, const GuardedUpdate &step,
                               llvm::ArrayRef<Input> inputs);

/// Computes on 64-bit counters, in types that are wide enough to be exact.
class ExactArithmetic {
public:
  /// Computes the inputs, none of which is free.
  ExactArithmetic(mlir::ImplicitLocOpBuilder &builder, mlir::Value counters,
                  llvm::ArrayRef<Input> inputs);

  /// The result is wider than a counter.
  mlir::Value evaluate(const LinearExpr &expr);
  mlir::Value test(const Condition &condition);

private:
  mlir::Value evaluate(const LinearExpr &expr, unsigned width);
  mlir::Value load(unsigned variable, unsigned width);

  mlir::ImplicitLocOpBuilder &builder;
  mlir::Value counters;
  /// By input, a bound on its absolute value, and the value.
  Values bounds;
  llvm::SmallVector<mlir::Value> values;
};

} // namespace cprog

#endif // CPROG_LIB_CONVERSION_CPROGTOSTD_EXACTARITHMETIC_H
