#ifndef CPROG_LIB_DRIVER_JOB_H
#define CPROG_LIB_DRIVER_JOB_H

#include "cprog/Driver/Driver.h"

#include "mlir/Pass/PassManager.h"

namespace cprog {

/// One source on its way through the passes, in a context of its own. Whatever
/// fails here has emitted an error.
class Job {
public:
  Job(const Source &source, const JobOptions &options);

  Report run();

private:
  using Pipeline = llvm::function_ref<void(mlir::OpPassManager &)>;

  // Job.cpp
  void enter(const char *stage) const;
  /// 0 for no limit.
  double secondsLeft() const;
  mlir::LogicalResult read();
  mlir::LogicalResult apply(Pipeline build);
  mlir::Operation *subject() { return &input.module->getBody()->front(); }
  vass::SystemOp systemOp() { return llvm::cast<vass::SystemOp>(subject()); }

  // Compile.cpp
  mlir::LogicalResult compile(Form form);
  mlir::LogicalResult write(Form form, llvm::raw_ostream &os);

  // Answer.cpp
  mlir::LogicalResult classify();
  mlir::LogicalResult decide();
  void recallSource();
  mlir::LogicalResult checkRun();
  mlir::LogicalResult checkSolution();
  mlir::LogicalResult giveUp(std::string reason);
  mlir::LogicalResult admitMistake(const llvm::Twine &what);

  const Source &source;
  const JobOptions &options;
  const Budget::Clock::time_point began = Budget::Clock::now();
  Report report;
  llvm::raw_string_ostream collected{report.diagnostics};
  mlir::MLIRContext context{mlir::MLIRContext::Threading::DISABLED};
  DiagnosticPrinter diagnostics;
  Imported input;
  /// The module before it was lowered.
  mlir::OwningOpRef<mlir::ModuleOp> original;
};

} // namespace cprog

#endif // CPROG_LIB_DRIVER_JOB_H
