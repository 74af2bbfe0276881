#include "Routes.h"

#include "cprog/Math/Monoid.h"

using namespace cprog;

namespace {

struct Route {
  llvm::StringRef name, why;
};

} // namespace

static constexpr std::array<Route, 13> routes = {{
    {"monoid", "no cycle has a guard, and the run lies in a finite product "
               "with the monoid"},
    {"one-counter", "one sum of the counters is all that the matrices read"},
    {"coverability", "the counters are natural and more of them never hurts"},
    {"hull", "the lattice hull and the bounds of the counters miss the target"},
    {"pump", "the cycles along one path span the way to the target"},
    {"group", "the cycles generate a finite group"},
    {"closed-form", "every loop has a closed form"},
    {"explicit", "few configurations matter"},
    {"backward", "few conditions lead to the target"},
    {"signs", "the signs of the counters rule out most runs"},
    {"modular", "the remainders of the counters miss the target"},
    {"relaxation", "the integer relaxation answers the question"},
    {"spacer", "Z3's Spacer found an answer, which was checked"},
}};

std::vector<llvm::StringRef> cprog::routeNames() {
  std::vector<llvm::StringRef> names;
  names.reserve(routes.size());
  for (const Route &route : routes)
    names.push_back(route.name);
  return names;
}

llvm::StringRef cprog::whyRouteApplies(llvm::StringRef route) {
  return llvm::find_if(routes, [&](const Route &r) { return r.name == route; })
      ->why;
}

llvm::StringRef cprog::routeByClass(const System &system, Budget &budget) {
  if (!monoidObstacle(system, budget))
    return "monoid";
  if (!oneCounterObstacle(system))
    return "one-counter";
  return coverabilityObstacle(system) ? "auto" : "coverability";
}

/// Weights and delays, by what the system looks like. Nothing here may take
/// long, so finiteness is judged by the shape of the matrices.
static std::vector<Entrant> allEntrants(const System &system) {
  bool guarded = system.findGuardOnCycle() != nullptr;
  bool finite = llvm::all_of(Matrices::byComponent(system), [](auto &matrices) {
    return classByShape(matrices.distinct).has_value();
  });
  bool isNet = guarded &&
               llvm::all_of(system.counters, [](auto &c) { return c.natural; });
  // In a net of thousands of counters, the dense engines only get in the way.
  constexpr size_t large = 200;
  double others = !isNet ? 0 : (system.dimension() > large ? 500 : 10);
  double share = isNet ? 0.25 : 1;
  std::vector<Entrant> entrants = {
      {runHull, "hull", 4 * share, others},
      {runOneCounter, "one-counter", finite ? 1.0 : 8.0, finite ? 3.0 : 0.0},
      {runMonoid, "monoid", finite ? 4.0 : 1.0, finite ? 0.0 : 3.0},
      {runCoverBackward, "coverability", isNet ? 8.0 : 1.0, isNet ? 0.0 : 5.0},
      {runCoverForward, "coverability", isNet ? 4.0 : 1.0, isNet ? 0.0 : 5.0},
      {runExplicit, "explicit", 2 * share, others + 1, true},
      {runPump, "pump", 2 * share, others + 1, true},
      {runClosedForm, "closed-form", 2 * share, others + 1},
      {runGroup, "group", 2 * share, others + 1},
      {runBackward, "backward", share, others + 2, true},
      {runSigns, "signs", share, others + 2},
      {runModular, "modular", share / 2, others + 10},
      {runMonoidPaths, "monoid", share / 2, others + 20},
      {runRelaxation, "relaxation", share, others + 20},
      {runSpacer, "spacer", 2 * share, others + 100, true}};
  return entrants;
}

std::vector<Entrant> cprog::entrantsFor(const System &system,
                                        llvm::StringRef route) {
  std::vector<Entrant> entrants = allEntrants(system);
  if (route == "auto")
    return entrants;
  // These work on the product with the monoid without listing it.
  if (route == "monoid")
    for (Entrant &entrant : entrants)
      if (llvm::is_contained({"hull", "pump", "group"}, entrant.route))
        entrant.route = route;
  llvm::erase_if(entrants, [&](const Entrant &e) { return e.route != route; });
  if (entrants[0].needsFacts)
    entrants.push_back({.engine = runHull, .route = route, .mayAnswer = false});
  return entrants;
}

std::vector<Entrant> cprog::invariantEntrants() {
  return {{runHull, "hull"},
          {runCoverBackward, "coverability"},
          {runExplicit, "explicit", 1, 0, true},
          {runBackward, "backward", 1, 0, true},
          {runSigns, "signs"},
          {runModular, "modular"},
          {runSpacer, "spacer", 2, 20, true}};
}
