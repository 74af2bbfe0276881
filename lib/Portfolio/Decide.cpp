#include "Routes.h"

using namespace cprog;

/// Enough for any monoid that is not made to be hard.
static constexpr uint64_t finitenessUnits = 200 * unitsPerMillisecond;

static std::string explainUnknown(const System &system, llvm::StringRef route,
                                  const RaceResult &result) {
  if (result.valuesExplode)
    return Finding::explosion().reason +
           "; try smaller constants, fewer squarings, or --route=modular";
  std::string reason = result.timedOut ? "the time ran out" : "";
  if (route != "auto") {
    const auto *given = llvm::find_if(llvm::ArrayRef(result.reasons),
                                      [](auto &r) { return !r.empty(); });
    if (!result.timedOut)
      reason = "the " + route.str() + " route " +
               (given == std::to_address(result.reasons.end())
                    ? "found no answer"
                    : "stopped: " + *given);
    return reason + "; try --route=auto";
  }
  if (!result.timedOut)
    reason = "every method gave up";
  Budget unlimited, brief(unlimited, finitenessUnits / 4);
  std::optional<std::string> obstacle = monoidObstacle(system, brief);
  if (!obstacle || !oneCounterObstacle(system) || !coverabilityObstacle(system))
    return reason + ", though the program is in a decidable class; try a "
                    "larger --timeout, or smaller constants with -D";
  return reason +
         ", and the program is outside the decidable classes: " + *obstacle +
         "; try a larger --timeout, bounds on the counters, or "
         "--relax";
}

/// Prefers an invariant, from another engine if one is quick to find it.
static std::optional<Certificate>
certify(const std::shared_ptr<const System> &system, const Finding &finding,
        const SolverOptions &options,
        std::optional<Budget::Clock::time_point> deadline) {
  Budget budget(deadline);
  auto certificateOf = [&](const Finding &found) {
    return found.certify ? found.certify(budget) : std::nullopt;
  };
  std::optional<Certificate> own = certificateOf(finding);
  if (own && own->kind == "invariant")
    return own;
  auto soon = Budget::deadlineAfter(own ? 2 : 20);
  auto problem = std::make_shared<const Problem>(system);
  std::optional<Certificate> other =
      certificateOf(race(problem, invariantEntrants(), options,
                         deadline ? std::min(deadline, soon) : soon)
                        .finding);
  return other ? other : own;
}

Answer cprog::decide(const std::shared_ptr<const System> &system,
                     const SolverOptions &options) {
  auto deadline = Budget::deadlineAfter(options.seconds);
  Budget budget(deadline);
  Answer answer{.route = options.route};
  if (options.route != "auto" &&
      !llvm::is_contained(routeNames(), options.route)) {
    answer.reason = "there is no route of this name";
    return answer;
  }
  if (options.route == "monoid") {
    Budget brief(budget, finitenessUnits);
    if (std::optional<std::string> obstacle = monoidObstacle(*system, brief)) {
      answer.reason = explainUnknown(*system, options.route,
                                     {.reasons = {std::move(*obstacle)}});
      return answer;
    }
  }
  auto problem = std::make_shared<const Problem>(system);
  std::vector<Entrant> entrants = entrantsFor(*system, options.route);
  RaceResult result = race(problem, entrants, options, deadline);
  if (!result.winner) {
    answer.reason = explainUnknown(*system, options.route, result);
    return answer;
  }
  Finding &finding = result.finding;
  answer.verdict = finding.verdict;
  answer.route = entrants[*result.winner].route;
  answer.why = whyRouteApplies(answer.route);
  answer.witness = std::move(finding.witness);
  if (options.explain && finding.explain) {
    Budget brief(budget, 10 * unitsPerMillisecond);
    answer.invariant = finding.explain(brief);
  }
  if (options.certify && answer.verdict == Verdict::Unreachable)
    answer.certificate = certify(system, finding, options, deadline);
  return answer;
}
