#include "cprog/Portfolio/Decide.h"

#include "Reasons.h"

using namespace cprog;

static std::optional<double> patienceForVerdict(const Finding &finding) {
  // No run could be shown, but a quick refutation may still come.
  if (finding.valuesExplode)
    return 2;
  return finding.verdict == Verdict::Unknown ? std::nullopt : std::optional(0);
}

/// How long to look for an invariant, with this evidence at hand.
static double secondsForInvariant(Evidence evidence) {
  return evidence == Evidence::None ? 20 : 2;
}

static std::optional<double> patienceForInvariant(const Finding &finding) {
  if (finding.evidence() == Evidence::Invariant)
    return 0;
  return secondsForInvariant(finding.evidence());
}

namespace {

class Decision {
public:
  Decision(const std::shared_ptr<const System> &system,
           const SolverOptions &options, Routes routes)
      : options(options), routes(routes),
        deadline(Budget::deadlineAfter(options.seconds)), budget(deadline),
        problem(std::make_shared<const Problem>(system)),
        shape(Shape::of(*system)), chosen(findRoute(options.route, routes)),
        answer{.route = options.route} {}

  Answer run() {
    if (!chosen && options.route != "auto") {
      answer.reason = "there is no route of this name";
      return std::move(answer);
    }
    std::vector<Entrant> entrants = entrantsFor(shape, field(), chosen);
    RaceResult result;
    if (std::optional<std::string> gap = findGapBeforeHelpers(entrants))
      result.findings = {Finding::unknown(std::move(*gap))};
    else
      result = raceUntil(deadline, entrants, patienceForVerdict);
    if (result.winner)
      accept(result.findings[*result.winner], *entrants[*result.winner].route);
    else
      answer.reason = explainUnknown(*problem, result, options, routes);
    return std::move(answer);
  }

private:
  std::vector<const Route *> field() const {
    std::vector<const Route *> result;
    for (const Route *route : routes)
      if (!chosen || route == chosen || route->partOf == chosen->name)
        result.push_back(route);
    return result;
  }

  /// Other routes may answer in the name of the chosen one only in its class.
  std::optional<std::string>
  findGapBeforeHelpers(llvm::ArrayRef<Entrant> entrants) {
    if (!chosen || !chosen->guarantee ||
        llvm::all_of(entrants, [&](auto &e) { return e.route == chosen; }))
      return std::nullopt;
    // Enough for any monoid that is not made to be hard.
    Budget brief(budget, 200 * unitsPerMillisecond);
    return chosen->guarantee->gap(*problem, brief).ifAny();
  }

  RaceResult raceUntil(std::optional<Budget::Clock::time_point> end,
                       llvm::ArrayRef<Entrant> entrants,
                       decltype(RaceRules::patienceAfter) patienceAfter) {
    return race(problem, entrants,
                {.cores = options.threads,
                 .deadline = end,
                 .patienceAfter = patienceAfter,
                 .abandon = options.abandonEngines});
  }

  void accept(Finding &finding, const Route &route) {
    answer.verdict = finding.verdict;
    answer.route = (chosen ? *chosen : route).name;
    answer.why = finding.why.empty() ? route.why : finding.why;
    answer.witness = std::move(finding.witness);
    if (options.explain && finding.explain) {
      Budget brief(budget, 10 * unitsPerMillisecond);
      answer.invariant = finding.explain(brief);
    }
    if (options.certify && answer.verdict == Verdict::Unreachable)
      certify(finding);
  }

  /// Prefers an invariant, from another route if one is quick to find it.
  void certify(const Finding &own) {
    std::vector<const Route *> better;
    for (const Route *route : routes)
      if (route->evidence > own.evidence())
        better.push_back(route);
    auto soon = Budget::deadlineAfter(secondsForInvariant(own.evidence()));
    RaceResult result =
        raceUntil(deadline ? std::min(deadline, soon) : soon,
                  entrantsFor(shape, better), patienceForInvariant);
    const Finding *best = &own;
    for (const Finding &finding : result.findings)
      if (finding.evidence() > best->evidence())
        best = &finding;
    if (best->evidence() != Evidence::None)
      answer.certificate = best->certificate();
  }

  const SolverOptions &options;
  Routes routes;
  std::optional<Budget::Clock::time_point> deadline;
  Budget budget;
  std::shared_ptr<const Problem> problem;
  Shape shape;
  /// Null for `auto`.
  const Route *chosen;
  Answer answer;
};

} // namespace

Answer cprog::decide(const std::shared_ptr<const System> &system,
                     const SolverOptions &options, Routes routes) {
  return Decision(system, options, routes).run();
}

Answer cprog::decide(const std::shared_ptr<const System> &system,
                     const SolverOptions &options) {
  return decide(system, options, allRoutes());
}
