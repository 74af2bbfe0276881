#include "Entrants.h"

using namespace cprog;

static Entrant enter(const Route &route, const Engine &engine,
                     Promise promise) {
  switch (promise) {
  case Promise::None:
  case Promise::Remote:
    return {&route, &engine, 0.5, 15};
  case Promise::Slight:
    return {&route, &engine, 1, 2};
  case Promise::Fair:
    return {&route, &engine, 2, 1};
  case Promise::Good:
    return {&route, &engine, 4, 0};
  case Promise::Decides:
  case Promise::Leads:
    return {&route, &engine, 8, 0};
  }
  llvm_unreachable("every promise is handled");
}

const Route *cprog::findLeader(const Shape &shape, Routes routes) {
  for (const Route *route : routes)
    for (const Engine &engine : route->engines)
      if (engine.promise(shape) == Promise::Leads)
        return route;
  return nullptr;
}

std::vector<Entrant> cprog::entrantsFor(const Shape &shape, Routes routes,
                                        const Route *chosen) {
  constexpr double waitForZ3 = 100, warmUp = 10;
  // On thousands of counters a general engine takes long over its first step.
  constexpr unsigned large = 200;
  double headStart = shape.dimension > large ? 500 : 10;
  double shareBesideLeader = shape.hasFewCounters() ? 1 : 0.25;
  const Route *leader = findLeader(shape, routes);
  std::vector<Entrant> entrants;
  for (const Route *route : routes) {
    for (const Engine &engine : route->engines) {
      Promise promise = engine.promise(shape);
      if (promise == Promise::None && route != chosen)
        continue;
      Entrant &entrant = entrants.emplace_back(enter(*route, engine, promise));
      if (engine.alwaysNeedsZ3)
        entrant.delay += waitForZ3;
      if (engine.needsWarmUp)
        entrant.delay += warmUp;
      // The methods for nets make up for each other, and may crowd out the
      // rest.
      bool leadsToo = promise == Promise::Leads && shape.isNet;
      if (leadsToo && shape.hasFewCounters() && !route->guarantee)
        entrant.weight /= 8;
      if (leader && route != leader && !leadsToo) {
        entrant.weight *= promise == Promise::Leads ? 1 : shareBesideLeader;
        entrant.delay += headStart;
      }
    }
  }
  return entrants;
}
