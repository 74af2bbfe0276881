#include "Reasons.h"

using namespace cprog;

std::optional<std::string>
cprog::findNearestGap(const Problem &problem, Budget &budget, Routes routes) {
  const Route *leader = findLeader(Shape::of(problem.system), routes);
  for (const Route *route : leader ? Routes(leader) : routes)
    if (route->guarantee)
      return route->guarantee->gap(problem, budget).ifAny();
  return std::nullopt;
}

static std::string explainRoute(const RaceResult &result,
                                const SolverOptions &options) {
  if (result.timedOut)
    return "the time ran out; try --route=auto";
  std::string route = "the " + options.route + " route ";
  for (const Finding &finding : result.findings)
    if (!finding.reason.empty())
      return route + "stopped: " + finding.reason + "; try --route=auto";
  return route + "found no answer; try --route=auto";
}

std::string cprog::explainUnknown(const Problem &problem,
                                  const RaceResult &result,
                                  const SolverOptions &options, Routes routes) {
  if (llvm::any_of(result.findings, std::mem_fn(&Finding::valuesExplode)))
    return Finding::explosion().reason +
           "; try smaller constants, fewer squarings, or --route=modular";
  if (options.route != "auto")
    return explainRoute(result, options);
  std::string reason =
      result.timedOut ? "the time ran out" : "every method gave up";
  Budget unlimited, brief(unlimited, 50 * unitsPerMillisecond);
  if (!findDecidingRoute(problem, brief, routes).isImpossible())
    return reason + ", though the program is in a decidable class; try a "
                    "larger --timeout, or smaller constants with -D";
  return reason + ", and the program is outside the decidable classes: " +
         findNearestGap(problem, brief, routes).value_or("") +
         "; try a larger --timeout, bounds on the counters, or --relax";
}
