#ifndef CPROG_EXECUTION_NATIVEPROGRAM_H
#define CPROG_EXECUTION_NATIVEPROGRAM_H

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Math/Place.h"
#include "cprog/Runtime.h"

namespace mlir {
class ExecutionEngine;
} // namespace mlir

namespace cprog {

/// A program compiled to machine code in this process.
class NativeProgram {
public:
  /// Emits an error and fails if the program cannot be compiled.
  static std::optional<NativeProgram> compile(ProgramOp program);

  /// The arguments of `CProgChoose`.
  struct Question {
    int32_t alternatives, forced;
    Place at;
  };
  using Chooser = llvm::function_ref<int32_t(const Question &)>;

  /// Takes one value per counter. `choose` may read them as they change, and
  /// writes one for a `havoc`.
  CProgStatus run(llvm::MutableArrayRef<int64_t> counters,
                  Chooser choose) const;

private:
  std::shared_ptr<mlir::ExecutionEngine> engine;
  CProgProgram *entry = nullptr;
};

} // namespace cprog

#endif // CPROG_EXECUTION_NATIVEPROGRAM_H
