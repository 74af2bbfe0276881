#ifndef CPROG_LIB_PORTFOLIO_ENTRANTS_H
#define CPROG_LIB_PORTFOLIO_ENTRANTS_H

#include "cprog/Portfolio/Routes.h"

namespace cprog {

/// An engine with its claim on the cores.
struct Entrant {
  const Route *route;
  const Engine *engine;
  /// Its share of the time, relative to the others.
  double weight;
  /// It waits this many milliseconds, unless there is nothing else to run.
  double delay;
};

/// The engines of the routes that promise anything on this shape, and those of
/// `chosen` in any case.
std::vector<Entrant> entrantsFor(const Shape &shape, Routes routes,
                                 const Route *chosen = nullptr);

/// The route that is made for this shape, or null.
const Route *findLeader(const Shape &shape, Routes routes);

} // namespace cprog

#endif // CPROG_LIB_PORTFOLIO_ENTRANTS_H
