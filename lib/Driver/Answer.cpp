#include "Derivation.h"
#include "Job.h"
#include "Origins.h"
#include "Vacuity.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Math/SharedLibrary.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/System/Growth.h"
#include "cprog/Transforms/Passes.h"

using namespace mlir;
using namespace cprog;

LogicalResult Job::giveUp(PropertyResult &result, std::string reason) const {
  result = {{{.route = options.solver.route,
              .reason = std::move(reason),
              .assertion = result.answer.assertion}}};
  return success();
}

LogicalResult Job::admitMistake(PropertyResult &result, const Twine &what) {
  std::string mistake =
      ("the " + result.answer.route + " route gave " + what).str();
  if (failed(
          reportMistake(subject()->getLoc(), mistake, options.solver.strict)))
    return failure();
  return giveUp(result, mistake + "; try another --route");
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
  report.classification.reset();
  report.answer.route = options.solver.route;
  report.answer.reason =
      missingLibraries().empty()
          ? "the time ran out while classifying; try a larger --timeout"
          : withMissingLibraries("the monoid may be infinite");
  return success();
}

LogicalResult Job::decideWhole() {
  if (failed(lowerAndReach(reachOptions())))
    return failure();
  report.each.push_back({*readVerdict(systemOp())});
  return checkRun(report.each[0]);
}

LogicalResult Job::answer(const Properties &asked) {
  return asked.empty() ? decideWhole() : decideProperties(asked);
}

LogicalResult Job::decideWithModel() {
  if (failed(apply([](OpPassManager &passes) {
        passes.addPass(createConvertCProgToVASS({.keepLabels = true}));
        passes.addPass(createVASSStartTrail());
      })))
    return failure();
  std::map<Place, std::string> names;
  for (vass::StateOp state : systemOp().getOps<vass::StateOp>())
    names[placeOf(state.getLoc())] = state.getSymName();
  if (failed(decideWhole()))
    return failure();
  std::map<std::string, std::string> &terms = report.each[0].answer.terms;
  if (terms.empty())
    return success();
  report.model.emplace();
  // No fact leads to a predicate that has no state.
  for (const HornClauses::Predicate &predicate : input.clauses->predicates)
    report.model->push_back(
        names.contains(predicate.at) ? terms[names[predicate.at]] : "false");
  return success();
}

/// The worst verdict, and one certificate for those that are `unreachable`.
static Answer summaryOf(ArrayRef<PropertyResult> results) {
  std::vector<const Answer *> answers;
  Answer summary{Verdict::Unreachable, "auto"};
  for (const PropertyResult &result : results) {
    answers.push_back(&result.answer);
    if (summary.verdict != Verdict::Unknown &&
        result.answer.verdict != Verdict::Unreachable)
      summary.verdict = result.answer.verdict;
  }
  summary.certificate = joinCertificates(answers);
  return summary;
}

/// Whether the lowering puts tests between the program's end and the system's.
static bool movesEnd(ModuleOp module) {
  bool moves = false;
  module.walk([&](Operation *op) {
    auto target = dyn_cast<TargetOp>(op);
    moves |= isa<AssertOp>(op) ||
             (target && !target.getCondition().getInputs().empty());
  });
  return moves;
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
  if (hasSeveralQueries()) {
    LogicalResult result = decideQueries();
    report.answer = {summaryOf(report.each)};
    return result;
  }
  Properties asked;
  if (options.property && !options.query) {
    FailureOr<Property> named = findProperty(*options.property);
    if (failed(named))
      return failure();
    asked = {*named};
  } else if (options.each) {
    asked = listProperties();
  }
  bool wantsModel =
      options.answersGetModel && input.clauses && input.clauses->asksForModel;
  if (failed(isLifted()                    ? decideLifted(asked)
             : wantsModel && asked.empty() ? decideWithModel()
                                           : answer(asked)))
    return failure();
  std::vector<Answer *> answers;
  for (PropertyResult &result : report.each)
    answers.push_back(&result.answer);
  if (failed(confirmProofs(answers)) || failed(markVacuous(report.each)))
    return failure();
  if (options.each && !options.property) {
    report.answer = {summaryOf(report.each)};
    return success();
  }
  report.isOfProperty = options.property || options.query;
  report.answer = std::move(report.each[0].answer);
  report.run = std::move(report.each[0].run);
  report.each.clear();
  if (!report.answer.invariant.empty() && movesEnd(*original))
    report.answer.invariant.clear();
  return success();
}

LogicalResult Job::markVacuous(MutableArrayRef<PropertyResult> results) {
  std::vector<SourceAnswer *> proofs;
  for (PropertyResult &result : results)
    if (result.answer.verdict == Verdict::Unreachable)
      proofs.push_back(&result.answer);
  // Of equations and clauses, the user asks just that.
  if (proofs.empty() || input.equations || input.clauses ||
      options.solver.equations)
    return success();
  if (report.code &&
      !hasAssertions(cast<ProgramOp>(original->getBody()->front())))
    return success();
  enter("looking for a poor reason");
  VASSReachOptions reach = reachOptions();
  // The other questions are rarely harder than the one that was answered. With
  // one thread the clock must not matter.
  constexpr double leastEffort = 3, effortByWork = 20;
  reach.effort =
      reach.threads == 1 ? effortByWork : leastEffort + millisecondsDeciding;
  Vacuity vacuity(&original->getBody()->front(), reach);
  vacuity.sparesFailures = report.code.has_value();
  if (!options.each && !options.property) {
    proofs[0]->vacuous = vacuity.ofAll();
    return failure(vacuity.sawMistake);
  }
  std::vector<Property> proved;
  for (const SourceAnswer *proof : proofs)
    proved.push_back(proof->assertion);
  for (auto [proof, kind] : llvm::zip(proofs, vacuity.ofEach(proved)))
    proof->vacuous = kind;
  return failure(vacuity.sawMistake);
}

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
