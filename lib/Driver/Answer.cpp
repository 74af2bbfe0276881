#include "Job.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Math/SharedLibrary.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/Transforms/Passes.h"

using namespace mlir;
using namespace cprog;

LogicalResult Job::giveUp(std::string reason) {
  report.answer = {
      {.route = options.solver.route, .reason = std::move(reason)}};
  report.classification.reset();
  report.run = {};
  return success();
}

LogicalResult Job::admitMistake(const Twine &what) {
  std::string mistake =
      ("the " + report.answer.route + " route gave " + what).str();
  if (failed(
          reportMistake(subject()->getLoc(), mistake, options.solver.strict)))
    return failure();
  return giveUp(mistake + "; try another --route");
}

LogicalResult Job::classify() {
  enter("classifying");
  if (failed(apply([&](OpPassManager &passes) {
        if (options.relax)
          buildRelaxPipeline(passes);
        passes.addPass(createConvertCProgToVASS());
      })) ||
      failed(apply([&](OpPassManager &passes) {
        passes.addPass(createVASSClassify({secondsLeft()}));
      })))
    return failure();
  report.classification = readClassification(systemOp());
  if (report.classification->isFinite != Outcome::Unknown)
    return success();
  return giveUp(
      missingLibraries().empty()
          ? "the time ran out while classifying; try a larger --timeout"
          : withMissingLibraries("the monoid may be infinite"));
}

LogicalResult Job::decide() {
  enter("lowering");
  if (failed(apply([&](OpPassManager &passes) {
        passes.addPass(createVASSNumberChoices());
        if (options.relax) {
          passes.addPass(createCProgRelaxNaturals());
          passes.addPass(createVASSRelax());
        }
      })))
    return failure();
  original = input.module->clone();
  if ((options.relax && failed(apply(buildRelaxPipeline))) ||
      failed(apply(buildSimplifyPipeline)))
    return failure();
  enter("deciding");
  const SolverOptions &solver = options.solver;
  if (failed(apply([&](OpPassManager &passes) {
        passes.addPass(createVASSReach(
            {.route = solver.route,
             .timeout = secondsLeft(),
             .threads = solver.threads,
             .explain = solver.explain,
             .certify = solver.certify,
             .abandonEngines = solver.abandonEngines,
             .strict = solver.strict,
             .equations = solver.equations || input.equations}));
      })))
    return failure();
  report.answer = *readVerdict(systemOp());
  return report.answer.verdict == Verdict::Reachable ? checkRun() : success();
}

/// Puts the program that a witness must be replayed on into the report.
void Job::recallSource() {
  Operation *op = &original->getBody()->front();
  if (auto program = dyn_cast<ProgramOp>(op)) {
    report.program = mirrorProgram(program);
    for (auto [i, counter] : llvm::enumerate(program.getOps<CounterOp>()))
      if (!counter.getLocal())
        report.shown.push_back(i);
  } else {
    report.program = readSystem(cast<vass::SystemOp>(op));
    llvm::append_range(report.shown, llvm::seq(report.program.dimension()));
  }
  if (options.relax)
    report.program = relax(std::move(report.program));
}

LogicalResult Job::checkRun() {
  enter("replaying the run");
  recallSource();
  // A run that came at the last moment still gets its replay.
  constexpr double grace = 0.3;
  double seconds = secondsLeft();
  Budget budget = Budget::forSeconds(seconds == 0 ? 0 : seconds + grace);
  Found<SourceRun> run = checkOnSource(report.program, report.answer, budget);
  if (run.exists()) {
    report.run = std::move(*run);
    return input.equations ? checkSolution() : success();
  }
  if (run.gaveUp())
    return giveUp(
        budget.exhausted()
            ? "the time ran out while replaying the run; try a larger --timeout"
            : "the run that was found is too long to check; try another "
              "--route");
  // The lowering makes a loop of a product, and only that loop is relaxed.
  if (options.relax &&
      llvm::any_of(report.program.transitions,
                   [](const Transition &t) { return t.product.has_value(); }))
    return giveUp("the relaxed run goes through a product, and is no run of "
                  "the source; try without --relax");
  return admitMistake("a run that does not replay on the source");
}

LogicalResult Job::checkSolution() {
  Values solution;
  for (unsigned unknown : report.shown)
    solution.push_back(report.run.witness.initial[unknown]);
  report.isSolution = input.equations->areSolvedBy(solution);
  return report.isSolution
             ? success()
             : admitMistake("values that do not solve the equations");
}
