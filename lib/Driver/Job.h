#ifndef CPROG_LIB_DRIVER_JOB_H
#define CPROG_LIB_DRIVER_JOB_H

#include "cprog/Analysis/Passes.h"
#include "cprog/Driver/Driver.h"
#include "cprog/System/Properties.h"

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
  using Properties = std::vector<Property>;

  // Job.cpp
  void enter(const char *stage) const;
  /// 0 for no limit.
  double secondsLeft() const;
  double secondsSpent() const;
  bool isLate() const;
  mlir::LogicalResult read();
  mlir::LogicalResult apply(Pipeline build);
  mlir::Operation *subject() { return &input.module->getBody()->front(); }
  /// Whether the source has rules, and no statements.
  bool isModel() const { return format == Format::Spec || input.net; }
  vass::SystemOp systemOp() { return llvm::cast<vass::SystemOp>(subject()); }

  // Questions.cpp
  mlir::LogicalResult setTarget();
  /// Those of the subject.
  Properties listProperties();
  mlir::FailureOr<Property> findProperty(llvm::StringRef name);
  mlir::LogicalResult keep(const Properties &asked, const Properties &assumed);
  mlir::FailureOr<PropertyResult> answerImpossible(const Property &property,
                                                   const Properties &assumed);
  mlir::LogicalResult decideProperties(const Properties &asked);

  // Queries.cpp
  mlir::LogicalResult readQueries();
  bool hasSeveralQueries() const;
  mlir::LogicalResult decideQueries();
  mlir::FailureOr<bool> askQueries(std::vector<size_t> &open,
                                   llvm::ArrayRef<size_t> group, double effort);
  mlir::LogicalResult settleQuery(size_t query, PropertyResult result);
  mlir::Location locate(const Query &query);

  // Code.cpp
  bool isCode();
  mlir::LogicalResult lift();

  // Variants.cpp
  bool isLifted();
  mlir::LogicalResult decideLifted(const Properties &asked);
  mlir::LogicalResult answerInVariant(std::unique_ptr<mlir::Pass> change,
                                      llvm::ArrayRef<PropertyResult *> open,
                                      bool isWhole);
  mlir::LogicalResult takeTurns(llvm::MutableArrayRef<PropertyResult> results,
                                bool isWhole);
  mlir::LogicalResult
  avoidUnmodelled(llvm::MutableArrayRef<PropertyResult> results, bool isWhole);

  // Compile.cpp
  mlir::LogicalResult compile(Form form);
  mlir::LogicalResult write(Form form, llvm::raw_ostream &os);
  mlir::LogicalResult writeColouredDot(llvm::raw_ostream &os);

  // Comparison.cpp
  mlir::LogicalResult compare();
  mlir::LogicalResult checkDifference(const Equations &equations);
  void findBrokenLine(const Equations &equations);

  // Certificates.cpp
  /// Adds the text of each step's statement.
  void quoteSource(Certificate &certificate) const;
  mlir::FailureOr<std::string> findDoubt(Certificate &certificate);
  /// Makes each proof `unknown` that the checkers do not confirm.
  mlir::LogicalResult confirmProofs(llvm::ArrayRef<Answer *> answers);

  // Reach.cpp
  VASSReachOptions reachOptions() const;
  mlir::LogicalResult runReach(VASSReachOptions reach);
  mlir::LogicalResult reduceAndReach(VASSReachOptions reach);
  mlir::LogicalResult lowerAndReach(const VASSReachOptions &reach);

  // Replay.cpp
  void recallSource();
  mlir::LogicalResult checkRun(PropertyResult &result);
  mlir::LogicalResult checkDerivation(PropertyResult &result, Budget &budget);
  mlir::LogicalResult checkSolution(PropertyResult &result);

  // Answer.cpp
  mlir::LogicalResult classify();
  mlir::LogicalResult decide();
  mlir::LogicalResult decideWhole();
  /// Without properties, the whole question.
  mlir::LogicalResult answer(const Properties &asked);
  mlir::LogicalResult decideWithModel();
  mlir::LogicalResult giveUp(PropertyResult &result, std::string reason) const;
  mlir::LogicalResult admitMistake(PropertyResult &result,
                                   const llvm::Twine &what);
  mlir::LogicalResult
  markVacuous(llvm::MutableArrayRef<PropertyResult> results);

  const Source &source;
  const JobOptions &options;
  const Budget::Clock::time_point began = Budget::Clock::now();
  Report report;
  llvm::raw_string_ostream collected{report.diagnostics};
  mlir::MLIRContext context{mlir::MLIRContext::Threading::DISABLED};
  std::optional<Source> givenTarget;
  DiagnosticPrinter diagnostics;
  std::optional<Format> format;
  Imported input;
  /// The module before it was lowered.
  mlir::OwningOpRef<mlir::ModuleOp> original;
  /// For several queries, its system.
  mlir::OwningOpRef<mlir::ModuleOp> lowered;
  /// What stands in for it, with the same choices.
  struct Variant {
    mlir::OwningOpRef<mlir::ModuleOp> module;
    std::optional<Budget::Clock::time_point> deadline;
    /// Whether it may have runs that the original has not, and has shown one.
    bool hasExtraRuns = false, isMisleading = false;
  } variant;
  /// By transition of the report's program, its operation in there.
  std::vector<mlir::Operation *> statements;
  double millisecondsDeciding = 0;
};

inline double millisecondsSince(Budget::Clock::time_point start) {
  return std::chrono::duration<double, std::milli>(Budget::Clock::now() - start)
      .count();
}

/// Adds the names that `--property` takes.
void noteProperties(mlir::InFlightDiagnostic &error,
                    llvm::ArrayRef<std::string> names);
/// The first operation in `root` with this attribute, if any.
mlir::Operation *findMarked(mlir::Operation *root, llvm::StringRef mark);
/// `a load from memory at 4:7`
std::string nameOfUnmodelled(mlir::Operation *havoc);

} // namespace cprog

#endif // CPROG_LIB_DRIVER_JOB_H
