// Compares the source with equations, and checks a difference on both as they
// were read.

#include "Job.h"
#include "Origins.h"

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Transforms/Passes.h"

using namespace mlir;
using namespace cprog;
using Difference = Comparison::Difference;

void Job::findBrokenLine(const Equations &equations) {
  const SourceComparison &comparison = *report.comparison;
  for (const auto &[left, relation, right, extent] : equations.lines) {
    BrokenLine line{extent.start, options.encodes->excerpt(extent),
                    equations.valueOf(left, comparison.values),
                    equations.valueOf(right, comparison.values)};
    if (Condition::compare(line.left, relation, line.right).isFalse()) {
      report.broken = std::move(line);
      return;
    }
  }
  auto counters =
      cast<ProgramOp>(input.module->getBody()->back()).getOps<CounterOp>();
  for (auto [unknown, value] : llvm::zip(counters, comparison.values))
    if (unknown.getNatural() && value.sign() < 0)
      report.negative = unknown.getName();
}

LogicalResult Job::checkDifference(const Equations &equations) {
  SourceComparison &comparison = *report.comparison;
  bool isExtra = comparison.difference == Difference::Extra;
  bool holds = equations.areSolvedBy(comparison.values) != isExtra;
  if (isExtra && holds) {
    enter("replaying the run");
    recallSource();
    if (auto program = dyn_cast<ProgramOp>(subject());
        program && !asksForEnd(program))
      report.program.target = {};
    // The comparison has replayed the same steps within the time.
    Budget unlimited;
    Found<SourceRun> run =
        checkOnSource(report.program, comparison.run, unlimited);
    holds = run.exists() && !run->failed;
    if (holds) {
      report.run = std::move(*run);
      report.answer.choices = comparison.run.choices;
      if (!statements.empty() && !isModel())
        addOrigins(report.run, statements, report);
      report.isSolution = input.equations.has_value();
      findBrokenLine(equations);
    }
  }
  if (holds)
    return success();
  comparison = {{.reason = "the comparison gave a difference that is none"}};
  return reportMistake(subject()->getLoc(), comparison.reason,
                       options.solver.strict);
}

LogicalResult Job::compare() {
  const SolverOptions &solver = options.solver;
  if (failed(apply([](OpPassManager &passes) {
        passes.addPass(createVASSNumberChoices());
      })))
    return failure();
  original = input.module->clone();
  diagnostics.addSource(*options.encodes);
  std::string name = SymbolTable::getSymbolName(subject()).str() + "_equations";
  std::optional<Equations> equations =
      importEquations(*options.encodes, *input.module, name);
  enter("comparing");
  if (!equations || failed(apply([&](OpPassManager &passes) {
        passes.addPass(
            createCProgCompare({.equations = name,
                                .route = solver.route,
                                .timeout = secondsLeft(),
                                .threads = solver.threads,
                                .explain = solver.explain,
                                .certify = solver.certify,
                                .abandonEngines = solver.abandonEngines,
                                .strict = solver.strict,
                                .growingRepeats = solver.growingRepeats}));
      })))
    return failure();
  report.comparison = readComparison(subject());
  if (report.comparison->verdict == Verdict::Different &&
      failed(checkDifference(*equations)))
    return failure();
  report.answer.verdict = report.comparison->verdict;
  report.answer.reason = report.comparison->reason;
  report.answer.certificate = std::exchange(report.comparison->certificate, {});
  if (failed(confirmProofs(&report.answer)))
    return failure();
  if (report.answer.verdict != report.comparison->verdict)
    report.comparison = {{.reason = report.answer.reason}};
  return success();
}
