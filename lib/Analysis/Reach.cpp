#include "Analyse.h"
#include "Evidence.h"
#include "WayBack.h"

#include "cprog/Analysis/Passes.h"
#include "cprog/Analysis/Results.h"
#include "cprog/Bridge/Bridge.h"

namespace cprog {
#define GEN_PASS_DEF_VASSREACH
#include "cprog/Analysis/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

static constexpr StringRef verdictName = "vass.verdict",
                           verdictsName = "vass.verdicts";

static DictionaryAttr encodeAnswer(const SourceAnswer &answer,
                                   vass::SystemOp op) {
  Fields fields(op.getContext());
  fields.addText("verdict", nameOf(answer.verdict));
  fields.addText("route", answer.route);
  fields.addText("why", answer.why);
  fields.addText("reason", answer.reason);
  fields.addText("invariant", answer.invariant);
  fields.addPlace("assertion", answer.assertion);
  addLoops(fields, answer.loops);
  if (answer.verdict == Verdict::Reachable)
    addRun(fields, answer);
  if (!answer.terms.empty()) {
    Fields model(op.getContext());
    for (const auto &[state, term] : answer.terms)
      model.addText(state, term);
    fields.add("model", model.build());
  }
  addCertificate(fields, answer.certificate);
  return fields.build();
}

static LogicalResult attachVerdict(vass::SystemOp op, SolverOptions options,
                                   bool each) {
  auto system = std::make_shared<const System>(readSystem(op));
  FailureOr<WayBack> wayBack = WayBack::of(op, *system, options);
  if (failed(wayBack))
    return failure();
  options.growingRepeats &=
      !op.getReversed() && llvm::all_of(system->transitions, RunRecord::suits);
  options.wantsModel = wayBack->takesModel();
  if (options.certify) {
    options.origin = wayBack->origin(system);
    if (!options.origin)
      return failure();
  }
  std::vector<Answer> answers;
  if (each)
    answers = decideEach(system, options);
  else
    answers.push_back(decide(system, options));
  SmallVector<Attribute> verdicts;
  for (Answer &answer : answers) {
    for (const std::string &mistake : answer.mistakes)
      if (failed(reportMistake(op.getLoc(), mistake, options.strict)))
        return failure();
    verdicts.push_back(encodeAnswer(wayBack->take(std::move(answer)), op));
  }
  if (each)
    op->setDiscardableAttr(verdictsName,
                           ArrayAttr::get(op.getContext(), verdicts));
  else
    op->setDiscardableAttr(verdictName, verdicts[0]);
  return success();
}

LogicalResult cprog::reportMistake(Location location, const Twine &mistake,
                                   bool strict) {
  InFlightDiagnostic diagnostic =
      strict ? emitError(location) : emitWarning(location);
  diagnostic << mistake;
  diagnostic.attachNote() << "this is a fault in cprog, not in the input"
                          << (strict ? "" : "; no verdict rests on it");
  return failure(strict);
}

static SourceAnswer decodeAnswer(DictionaryAttr attr) {
  Fields fields(attr);
  SourceAnswer answer;
  for (Verdict verdict : {Verdict::Reachable, Verdict::Unreachable})
    if (fields.text("verdict") == nameOf(verdict))
      answer.verdict = verdict;
  answer.route = fields.text("route");
  answer.why = fields.text("why");
  answer.reason = fields.text("reason");
  answer.invariant = fields.text("invariant");
  answer.assertion = fields.place("assertion");
  answer.loops = readLoops(fields);
  readRun(fields, answer);
  if (auto entries = fields.get<DictionaryAttr>("model"))
    for (NamedAttribute entry : entries)
      if (auto term = dyn_cast<StringAttr>(entry.getValue()))
        answer.terms[entry.getName().str()] = term.str();
  answer.certificate = readCertificate(fields);
  return answer;
}

std::optional<SourceAnswer> cprog::readVerdict(vass::SystemOp system) {
  if (auto attr = system->getAttrOfType<DictionaryAttr>(verdictName))
    return decodeAnswer(attr);
  return std::nullopt;
}

std::vector<SourceAnswer> cprog::readVerdicts(vass::SystemOp system) {
  std::vector<SourceAnswer> answers;
  for (DictionaryAttr attr : Fields(system->getDiscardableAttrDictionary())
                                 .list<DictionaryAttr>(verdictsName))
    answers.push_back(decodeAnswer(attr));
  return answers;
}

LogicalResult cprog::restateCertificate(vass::SystemOp reduced,
                                        vass::SystemOp before, Budget &budget) {
  std::optional<SourceAnswer> answer = readVerdict(reduced);
  auto system = std::make_shared<const System>(readSystem(before));
  FailureOr<WayBack> wayBack = WayBack::of(before, *system, {});
  if (failed(wayBack))
    return failure();
  FailureOr<Provenance> origin = wayBack->origin(system);
  if (failed(origin) || !answer || !answer->certificate)
    return failure(failed(origin));
  if (auto proof =
          proveByLemma(*origin, *system, *answer->certificate, budget)) {
    answer->certificate = std::move(proof->certificate);
    reduced->setDiscardableAttr(verdictName, encodeAnswer(*answer, reduced));
  }
  return success();
}

namespace {

struct ReachPass : SolvingPass<cprog::impl::VASSReachBase<ReachPass>> {
  using SolvingPass::SolvingPass;

  void runOnOperation() override {
    if (failed(checkRoute(route, getOperation())))
      return signalPassFailure();
    SolverOptions options = solverOptions();
    options.equations = equations;
    options.effort = effort;
    options.glancesAtNets = glanceAtNets;
    if (failed(analyseSystems(getOperation(), "decide", [&](vass::SystemOp op) {
          return attachVerdict(op, options, each);
        })))
      signalPassFailure();
  }
};

} // namespace
