// Checks a run on the source as it was read.

#include "Derivation.h"
#include "Job.h"
#include "Origins.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/System/Growth.h"

using namespace mlir;
using namespace cprog;

/// Puts the program that a witness must be replayed on into the report.
void Job::recallSource() {
  if (!report.program.states.empty())
    return;
  Operation *op = &original->getBody()->front();
  if (auto program = dyn_cast<ProgramOp>(op)) {
    report.program = mirrorProgram(program, statements);
    for (auto [i, counter] : llvm::enumerate(program.getOps<CounterOp>()))
      if (!counter.getLocal()) {
        report.shown.push_back(i);
        if (std::optional<Word> word = marks::wordOf(counter))
          report.words[i] = *word;
        if (report.code &&
            llvm::any_of(counter->getUsers(), llvm::IsaPred<InitOp>))
          report.code->given.push_back(i);
      }
  } else {
    report.program = readSystem(cast<vass::SystemOp>(op));
    llvm::append_range(report.shown, llvm::seq(report.program.dimension()));
  }
  if (options.relax)
    report.program = relax(std::move(report.program));
}

static std::string whyNotReplayed(const Budget &budget) {
  return budget.exhausted() ? "the time ran out while replaying the run; try a "
                              "larger --timeout"
                            : "the run that was found is too long to check; "
                              "try another --route";
}

LogicalResult Job::checkRun(PropertyResult &result) {
  if (result.answer.verdict != Verdict::Reachable)
    return success();
  enter("replaying the run");
  recallSource();
  const System &program = report.program;
  // A run that came at the last moment still gets its replay.
  constexpr double grace = 0.3;
  double seconds = secondsLeft();
  Budget budget = Budget::forSeconds(seconds == 0 ? 0 : seconds + grace);
  Found<SourceRun> run = checkOnSource(program, result.answer, budget);
  if (run.exists()) {
    result.run = std::move(*run);
    result.answer.assertion.reset();
    if (result.run.failed) {
      result.answer.assertion = program.transitions[*result.run.failed].place;
      result.answer.choices = choicesAlong(program, result.run.witness.run);
    }
    if (input.clauses && !options.relax)
      return checkDerivation(result, budget);
    if (Run &choices = result.answer.choices;
        !options.solver.growingRepeats && grows(choices)) {
      std::optional<Run> plain = spelledOut(choices);
      if (!plain)
        return giveUp(result, tooManyRounds.str());
      choices = std::move(*plain);
    }
    if (input.equations)
      return checkSolution(result);
    // The rules of a model speak for themselves.
    if (!statements.empty() && !isModel())
      addOrigins(result.run, statements, report);
    return success();
  }
  if (run.gaveUp())
    return giveUp(result, whyNotReplayed(budget));
  if (variant.hasExtraRuns) {
    variant.isMisleading = true;
    return giveUp(result, "its run has undefined behaviour");
  }
  // The lowering makes a loop of a product, and only that loop is relaxed.
  if (options.relax &&
      llvm::any_of(program.transitions, [](const Transition &t) {
        return t.product ||
               llvm::any_of(t.inputs, std::mem_fn(&Input::isProduct));
      }))
    return giveUp(result,
                  "the relaxed run goes through a product, and is no run of "
                  "the source; try without --relax");
  return admitMistake(result, "a run that does not replay on the source");
}

LogicalResult Job::checkDerivation(PropertyResult &result, Budget &budget) {
  Found<std::vector<Inference>> derivation =
      deriveFalse(*input.clauses, result.answer, budget);
  if (derivation.gaveUp())
    return giveUp(result, whyNotReplayed(budget));
  if (derivation.isImpossible())
    return admitMistake(result, "a run that does not replay on the clauses");
  report.derivation = std::move(*derivation);
  return success();
}

LogicalResult Job::checkSolution(PropertyResult &result) {
  Values solution;
  for (unsigned unknown : report.shown)
    solution.push_back(result.run.witness.initial[unknown]);
  report.isSolution = input.equations->areSolvedBy(solution);
  return report.isSolution
             ? success()
             : admitMistake(result, "values that do not solve the equations");
}
