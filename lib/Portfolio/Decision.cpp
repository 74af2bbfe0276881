#include "Decision.h"

#include "Backing.h"
#include "Reasons.h"

#include "cprog/Facts/Hull.h"
#include "cprog/Facts/Shorten.h"
#include "cprog/System/Growth.h"

#include "llvm/ADT/Twine.h"

#include <deque>

using namespace cprog;

static std::optional<double> patienceForVerdict(const Finding &finding) {
  // No run could be shown, but a quick refutation may still come.
  if (finding.valuesExplode)
    return 2;
  return finding.verdict == Verdict::Unknown ? std::nullopt : std::optional(0);
}

namespace {

/// A finding, and whose it is.
struct Claim {
  const Route *route;
  const Finding *finding;
};

class Decision {
public:
  Decision(std::shared_ptr<const Problem> problem, const SolverOptions &options,
           Routes routes, std::optional<Budget::Clock::time_point> deadline)
      : options(options), routes(routes), deadline(deadline), budget(deadline),
        problem(std::move(problem)), shape(this->problem->shape()),
        chosen(findRoute(options.route, routes)),
        answer{.route = options.route} {
    shape.standsForEquations = options.equations;
  }

  Attempt run(double effort) {
    if (!chosen && options.route != "auto") {
      answer.reason = "there is no route of this name";
      return {std::move(answer)};
    }
    std::vector<Entrant> entrants = entrantsFor(shape, field(), chosen);
    size_t all = entrants.size();
    if (effort > 0)
      llvm::erase_if(entrants, [&](auto &e) { return e.delay > effort; });
    if (std::optional<std::string> gap = findGapBeforeHelpers(entrants))
      results.push_back({{{chosen}}, {Finding::unknown(std::move(*gap))}});
    else
      raceUntil(deadline, entrants, effort);
    results[0].timedOut |= entrants.size() < all;
    if (options.certify && !claims.empty())
      findCertificate();
    if (options.wantsModel && !problem->whole && !claims.empty()) {
      ModelBacking backing(*problem);
      improve(backing);
      answer.model = std::move(backing.model);
    }
    if (!claims.empty())
      accept(judge());
    if (options.strict && !answer.mistakes.empty())
      return {{.route = options.route,
               .reason = answer.mistakes[0],
               .mistakes = answer.mistakes}};
    if (!claims.empty())
      return {std::move(answer)};
    return {std::move(answer), results[0].timedOut,
            [problem = problem, result = results[0], options = options,
             routes = routes] {
              return explainUnknown(problem->core(), result, options, routes);
            }};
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
    return chosen->guarantee->gap(problem->core(), brief).ifAny();
  }

  void raceUntil(std::optional<Budget::Clock::time_point> end,
                 llvm::ArrayRef<Entrant> entrants, double effort = 0) {
    const RaceResult &result =
        results.emplace_back(race(problem, entrants,
                                  {.cores = options.threads,
                                   .deadline = end,
                                   .patienceAfter = patienceForVerdict,
                                   .strict = options.strict,
                                   .abandon = options.abandonEngines,
                                   .effort = effort}));
    size_t first = claims.size();
    for (auto [i, entrant, finding] :
         llvm::enumerate(entrants, result.findings)) {
      if (!finding.mistaken.empty())
        blame(*entrant.route, "gave " + finding.mistaken);
      if (finding.verdict != Verdict::Unknown)
        claims.insert(i == result.winner ? claims.begin() + first
                                         : claims.end(),
                      {entrant.route, &finding});
    }
  }

  /// Other routes race until one has what is good enough.
  void improve(Backing &backing) {
    std::vector<const Route *> left(routes.begin(), routes.end());
    std::optional<Budget::Clock::time_point> end = deadline;
    std::optional<double> seconds;
    for (size_t seen = 0; seen < claims.size() && !findRun(); ++seen) {
      if (seen == 0 || claims[seen].route->lendsEvidence)
        backing.offer(*claims[seen].finding);
      if (backing.seconds == 0)
        return;
      if (std::exchange(seconds, backing.seconds) != backing.seconds) {
        // What is at hand must still get back before the deadline.
        auto now = Budget::Clock::now(),
             soon = *Budget::deadlineAfter(*seconds);
        end = deadline ? std::min(soon, now + (*deadline - now) / 2) : soon;
      }
      llvm::erase_if(left, [&](const Route *route) {
        return route == claims[seen].route || !route->lendsEvidence ||
               !backing.wants(*route);
      });
      if (seen + 1 == claims.size())
        raceUntil(end, entrantsFor(shape, left));
    }
  }

  void findCertificate() {
    // A proof that came at the last moment still gets back.
    constexpr std::chrono::milliseconds grace(200);
    Budget late(deadline ? std::optional(*deadline + grace) : std::nullopt);
    ProofBacking backing(*problem, *options.origin, late);
    improve(backing);
    if (backing.proof && !findRun())
      answer.certificate = std::move(backing.proof->certificate);
  }

  void blame(const Route &route, const llvm::Twine &what) {
    answer.mistakes.push_back(("the " + route.name + " route " + what).str());
  }

  const Claim *findRun() const {
    for (const Claim &claim : claims)
      if (claim.finding->verdict == Verdict::Reachable)
        return &claim;
    return nullptr;
  }

  /// A run was replayed, so it outweighs any proof that there is none.
  const Claim &judge() {
    const Claim *run = findRun();
    if (!run) {
      if (options.strict)
        checkInvariant(claims[0]);
      return claims[0];
    }
    for (const Claim &claim : claims)
      if (claim.finding->verdict == Verdict::Unreachable)
        blame(*claim.route, "called the target unreachable, but the " +
                                run->route->name + " route has a run to it");
    return *run;
  }

  /// Keeps to what is quick, and to the time that is left.
  void checkInvariant(const Claim &claim) {
    constexpr size_t mostArguments = 20'000;
    constexpr uint64_t milliseconds = 200;
    const System &system = problem->system;
    if (!claim.finding->invariant ||
        system.dimension() * system.transitions.size() > mostArguments ||
        (deadline && deadline < Budget::deadlineAfter(1)))
      return;
    StatedInvariant invariant = claim.finding->invariant();
    Budget brief(budget, milliseconds * unitsPerMillisecond);
    if (!invariant.isLong() && invariant.check(brief) == Outcome::No)
      blame(*claim.route, "gave an invariant that is not inductive");
  }

  void explain(const Finding &finding) {
    if (Budget brief(budget, 10 * unitsPerMillisecond); finding.explain)
      answer.invariant = finding.explain(brief);
    if (!options.equations)
      findLoopFacts(finding);
  }

  /// An invariant that takes long to find or to state is too long to show.
  void findLoopFacts(const Finding &finding) {
    constexpr size_t mostArguments = 500;
    constexpr uint64_t leastUnits = 50'000, unitsPerRacedMillisecond = 2000;
    const System &system = problem->system;
    uint64_t more = unitsPerRacedMillisecond *
                    static_cast<uint64_t>(results[0].milliseconds);
    if (system.dimension() * system.transitions.size() > mostArguments)
      return;
    // The hull has the plainest facts, whichever route was first.
    Budget forHull(budget, leastUnits + more), brief(budget, leastUnits + more);
    std::optional<std::vector<LoopInvariant>> loops;
    if (const Hull *hull = problem->await<Hull>(forHull))
      loops = explainLoops(*problem, system, hull->toInvariant(system), brief);
    if (Budget ample(budget, 200 * unitsPerMillisecond);
        !loops && finding.explainLoops)
      loops = finding.explainLoops(ample);
    if (!loops && finding.invariant && !brief.exhausted() &&
        results[0].winnerUnits <= leastUnits)
      if (StatedInvariant own = finding.invariant();
          own.conditions && own.reduction.empty())
        loops = explainLoops(*problem, own.system, *own.conditions, brief);
    if (loops)
      answer.loops = std::move(*loops);
  }

  void accept(const Claim &claim) {
    const auto &[route, finding] = claim;
    answer.verdict = finding->verdict;
    bool answersForChosen = chosen && route->partOf == chosen->name;
    answer.route = (answersForChosen ? chosen : route)->name;
    answer.why = explainVerdict(*route, *finding, options);
    if (answer.verdict == Verdict::Reachable) {
      // These units are slow ones, so the share comes to about a tenth.
      constexpr double leastMilliseconds = 0.2, share = 0.03;
      double spare = leastMilliseconds + share * results[0].milliseconds;
      answer.witness =
          shorten(*problem, finding->witness,
                  static_cast<uint64_t>(spare * unitsPerMillisecond), budget);
      if (options.growingRepeats || !grows(answer.witness.run))
        return;
      if (std::optional<Run> plain = spelledOut(answer.witness.run))
        answer.witness.run = std::move(*plain);
      else
        answer = {.route = answer.route,
                  .reason = tooManyRounds.str(),
                  .mistakes = std::move(answer.mistakes)};
      return;
    }
    if (options.explain)
      explain(*finding);
  }

  const SolverOptions &options;
  Routes routes;
  std::optional<Budget::Clock::time_point> deadline;
  Budget budget;
  std::shared_ptr<const Problem> problem;
  Shape shape;
  /// Null for `auto`.
  const Route *chosen;
  std::deque<RaceResult> results;
  /// The findings with a verdict; the first winner's comes first.
  std::vector<Claim> claims;
  Answer answer;
};

} // namespace

Attempt cprog::attempt(std::shared_ptr<const Problem> problem,
                       const SolverOptions &options, Routes routes,
                       std::optional<Budget::Clock::time_point> deadline,
                       double effort) {
  return Decision(std::move(problem), options, routes, deadline).run(effort);
}
