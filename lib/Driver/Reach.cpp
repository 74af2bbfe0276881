// Lowers the module and attaches verdicts, for a net in stages.

#include "Job.h"

#include "cprog/Bridge/Trails.h"
#include "cprog/Pipelines/Pipelines.h"

using namespace mlir;
using namespace cprog;

VASSReachOptions Job::reachOptions() const {
  const SolverOptions &solver = options.solver;
  return {.route = solver.route,
          .timeout = secondsLeft(),
          .threads = solver.threads,
          .explain = solver.explain &&
                     (!options.each || options.explainsEach) && !input.clauses,
          .certify = solver.certify,
          .abandonEngines = solver.abandonEngines,
          .strict = solver.strict,
          .equations = solver.equations || input.equations,
          .effort = solver.effort,
          // The loop of a product may grow where the source run does not.
          .growingRepeats = true};
}

/// Decoding a whole verdict takes as long as its run is.
template <typename Field>
static Field fieldOfVerdict(vass::SystemOp system, StringRef name) {
  auto verdict = system->getAttrOfType<DictionaryAttr>("vass.verdict");
  return verdict ? verdict.getAs<Field>(name) : nullptr;
}

static bool verdictHas(vass::SystemOp system, StringRef name, StringRef text) {
  auto field = fieldOfVerdict<StringAttr>(system, name);
  return field && field == text;
}

LogicalResult Job::runReach(VASSReachOptions reach) {
  if (double left = secondsLeft(); left > 0)
    reach.timeout = std::min(reach.timeout, left);
  return apply(
      [&](OpPassManager &passes) { passes.addPass(createVASSReach(reach)); });
}

/// The verdict comes from the smallest net. A certificate comes from the
/// largest that has one in time, since not all reductions keep invariants.
LogicalResult Job::reduceAndReach(VASSReachOptions reach) {
  auto start = Budget::Clock::now();
  OwningOpRef<ModuleOp> whole;
  if (std::exchange(reach.certify, false)) {
    whole = input.module->clone();
    systemOp()->removeDiscardableAttr(invariantTrail);
    systemOp()->removeDiscardableAttr(originMark);
  }
  if (failed(apply(buildReducePipeline)) || failed(runReach(reach)))
    return failure();
  if (!whole || !verdictHas(systemOp(), "verdict", "unreachable"))
    return success();
  constexpr double leastEffort = 3000, slowdown = 10;
  reach.certify = true;
  reach.effort = leastEffort + slowdown * millisecondsSince(start);
  OwningOpRef<ModuleOp> smallest = std::move(input.module);
  enum Net : uint8_t { Whole, WithInvariants, Smallest };
  for (Net net : {Whole, WithInvariants, Smallest}) {
    input.module = (net == Smallest ? smallest : whole)->clone();
    if ((net == WithInvariants && failed(apply(buildReducePipeline))) ||
        failed(runReach(reach)))
      return failure();
    if (fieldOfVerdict<DictionaryAttr>(systemOp(), "certificate")) {
      Budget budget = Budget::forSeconds(secondsLeft());
      return net == Smallest
                 ? restateCertificate(
                       systemOp(),
                       cast<vass::SystemOp>(whole->getBody()->front()), budget)
                 : success();
    }
  }
  input.module = std::move(smallest);
  return success();
}

LogicalResult Job::lowerAndReach(const VASSReachOptions &reach) {
  enter("lowering");
  if ((options.relax && failed(apply(buildRelaxPipeline))) ||
      (reach.certify && failed(apply(buildOriginPipeline))) ||
      failed(apply(buildSimplifyPipeline)))
    return failure();
  enter("deciding");
  auto start = Budget::Clock::now();
  // Most questions about a net take less time than to reduce it.
  VASSReachOptions glance = reach;
  glance.glanceAtNets = !reach.each;
  LogicalResult result = runReach(glance);
  if (succeeded(result) && verdictHas(systemOp(), "reason", glanceWasNotEnough))
    result = reduceAndReach(reach);
  millisecondsDeciding += millisecondsSince(start);
  return result;
}
