#include "Job.h"
#include "Vacuity.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Math/SharedLibrary.h"
#include "cprog/Pipelines/Pipelines.h"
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
