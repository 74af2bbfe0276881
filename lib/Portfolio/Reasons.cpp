#include "Reasons.h"

#include "cprog/Math/SharedLibrary.h"
#include "cprog/System/Obstacles.h"

#include "llvm/ADT/StringExtras.h"

using namespace cprog;

std::string cprog::explainVerdict(const Route &route, const Finding &finding,
                                  const SolverOptions &options) {
  bool isReachable = finding.verdict == Verdict::Reachable;
  if (options.equations && !finding.argument.empty())
    return finding.argument;
  if (options.equations)
    return isReachable ? "it found values that solve the equations"
                       : "it ruled out all values of the unknowns";
  if (!finding.why.empty())
    return finding.why.str();
  if (isReachable && !route.whyReachable.empty())
    return route.whyReachable.str();
  return route.why.str() + (finding.argument.empty() ? "" : ", and ") +
         finding.argument;
}

std::optional<std::string>
cprog::findNearestGap(const Problem &problem, Budget &budget, Routes routes) {
  if (std::optional<std::string> product = findProductObstacle(problem.system))
    return product;
  Shape shape = Shape::of(problem.system);
  // Of the classes that are decided, coverability is the nearest to any net.
  shape.hasUpwardTarget = true;
  const Route *leader = findLeader(shape, routes);
  bool isNearest = leader && (leader->guarantee || shape.hasOpenGuard);
  for (const Route *route : isNearest ? Routes(leader) : routes)
    if (route->guarantee)
      return route->guarantee->gap(problem, budget).ifAny();
  return std::nullopt;
}

namespace {

/// Words the reason for `unknown`.
class Excuse {
public:
  Excuse(const Problem &problem, const RaceResult &result,
         const SolverOptions &options, Routes routes)
      : problem(problem), system(problem.system), result(result),
        options(options), routes(routes) {}

  std::string str() {
    std::string text = cause();
    if (!advice.empty())
      text += "; try " + llvm::join(advice, ", or ");
    return withMissingLibraries(std::move(text));
  }

private:
  std::string cause() {
    if (llvm::any_of(result.findings, std::mem_fn(&Finding::valuesExplode))) {
      advice = {"smaller constants", "fewer squarings", "--route=modular"};
      return Finding::explosion().reason;
    }
    if (result.timedOut)
      advice.emplace_back("a larger --timeout");
    if (result.lackedThreads) {
      advice.emplace_back(
          "higher limits on memory and threads (ulimit -v, -u)");
      return "the system gave some routes no thread";
    }
    std::string end =
        result.timedOut ? "the time ran out" : "every method gave up";
    if (options.route == "auto")
      return end + prospects();
    advice.emplace_back("--route=auto");
    return result.timedOut ? end : stopOf(options.route);
  }

  /// How a route ended without an answer, before the time did.
  std::string stopOf(llvm::StringRef name) const {
    std::string route = "the " + name.str() + " route ";
    if (options.equations)
      return route + "does not decide these equations";
    for (auto [entrant, finding] : llvm::zip(result.entrants, result.findings))
      if (entrant.route->name == name && !finding.reason.empty())
        return route + "stopped: " + finding.reason;
    return route + "found no answer";
  }

  /// Whether an answer is certain to come, and if not why.
  std::string prospects() {
    Budget unlimited, brief(unlimited, 50 * unitsPerMillisecond);
    Found<const Route *> decider = findDecidingRoute(problem, brief, routes);
    if (decider.exists())
      return ", though the question is decidable" +
             (result.timedOut ? " by the " + (*decider)->name.str() + " route"
                              : ": " + stopOf((*decider)->name));
    if (decider.gaveUp())
      return "";
    std::optional<std::string> gap = findNearestGap(problem, brief, routes);
    std::string since = gap ? ", since " + *gap : "";
    if (options.equations) {
      advice.emplace_back("bounds on the unknowns");
      return ", and no route is sure to decide these equations" + since;
    }
    advice.emplace_back("bounds on the counters");
    if (system.findGuardOnCycle() && !findProductObstacle(system))
      advice.emplace_back("--relax");
    if (isPetriNet(system))
      return "; reachability in a Petri net is decidable, but no route is sure "
             "to decide this one" +
             since;
    return ", and no route is sure to decide this program" + since;
  }

  const Problem &problem;
  const System &system;
  const RaceResult &result;
  const SolverOptions &options;
  Routes routes;
  std::vector<llvm::StringRef> advice;
};

} // namespace

std::string cprog::explainUnknown(const Problem &problem,
                                  const RaceResult &result,
                                  const SolverOptions &options, Routes routes) {
  return Excuse(problem, result, options, routes).str();
}
