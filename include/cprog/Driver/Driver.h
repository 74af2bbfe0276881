#ifndef CPROG_DRIVER_DRIVER_H
#define CPROG_DRIVER_DRIVER_H

#include "cprog/Export/Report.h"
#include "cprog/Import/Import.h"

namespace cprog {

/// What `cprogc --emit` can write.
enum class Form : uint8_t {
  Mlir,
  Vass,
  ZVass,
  OneCounter,
  Monogenic,
  CProg,
  Dot,
  SmtLib,
  Relation,
  Chc,
  Std,
  LLVM,
  Pnml
};

/// What to do with a source. The default is to decide it.
struct JobOptions {
  /// By default, the suffix of the source's name tells.
  std::optional<Format> format;
  Defines defines;
  /// Takes the integer relaxation first.
  bool relax = false;
  /// Either stands in place of deciding.
  bool classify = false;
  std::optional<Form> emit;
  /// Its seconds are for the whole job, but reading, lowering and compiling run
  /// to their end. With `abandonEngines` the job frees nothing.
  SolverOptions solver;
  /// Gets errors and warnings as they arise, in place of the report.
  llvm::raw_ostream *diagnostics = nullptr;
  /// Is told what goes on now, such as `lowering`, maybe on another thread.
  std::function<void(const char *)> onStage;
  /// Answers for each assertion and for the target, assuming that no assertion
  /// has failed before.
  bool each = false;
  /// Asks only about `target`, or the assertion at `LINE` or `LINE:COLUMN`.
  std::optional<std::string> property;
  /// Either stands in place of the source's own target.
  std::optional<std::string> target;
  bool deadlock = false;
  /// With `Form::Dot`, looks for a run and colours it.
  bool colourWitness = false;
  /// Finds the model of Horn clauses whose file asks for one.
  bool answersGetModel = false;
  /// In place of deciding, compares the source with the equations in this one.
  /// It goes with none of `relax`, `classify`, `emit`, `each` and `property`.
  std::optional<Source> encodes;
  /// For other people's code, the function in which runs start.
  std::optional<std::string> entry;
  std::vector<std::string> clangFlags;
  /// For a net, the formulas to ask in place of its own target. `property` then
  /// takes one of their ids.
  std::optional<Source> query;
  /// Where there are several, is called before the first is asked, and then
  /// with each as soon as the report has its answer.
  std::function<void(const Report &, std::optional<size_t> query)> onQuery;
  /// If there are any, a proof counts only once one of these programs has
  /// confirmed its certificate. That needs `solver.certify`.
  std::vector<std::string> checkers;
  /// Makes `solver.explain` hold under `each` too.
  bool explainsEach = false;
};

/// Reads and lowers a source, and decides, classifies, compares or compiles it.
/// A run in the report was replayed on the source. Any number of threads may
/// call this.
Report runJob(const Source &source, const JobOptions &options = {});

} // namespace cprog

#endif // CPROG_DRIVER_DRIVER_H
