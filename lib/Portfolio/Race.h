#ifndef CPROG_LIB_PORTFOLIO_RACE_H
#define CPROG_LIB_PORTFOLIO_RACE_H

#include "cprog/Facts/Problem.h"
#include "cprog/Portfolio/Decide.h"

namespace cprog {

/// An engine with its claim on the cores.
struct Entrant {
  Engine *engine;
  llvm::StringRef route;
  /// Its share of the time, relative to the others.
  double weight = 1;
  /// It waits this many milliseconds, unless there is nothing else to run.
  double delay = 0;
  /// It waits for the hull engine, which must be an entrant too.
  bool needsFacts = false;
  /// Whether its verdict may end the race.
  bool mayAnswer = true;
};

struct RaceResult {
  /// With a replayed witness, if it is `Reachable`.
  Finding finding;
  /// The entrant that decided.
  std::optional<size_t> winner;
  /// Without a winner: by entrant, the reason it gave for stopping.
  std::vector<std::string> reasons;
  bool timedOut = false;
  /// Whether the race was called off because the values explode.
  bool valuesExplode = false;
};

/// Runs each entrant on a thread of its own, `options.threads` of them at a
/// time, until one decides. They take turns inside `Budget::spend`.
RaceResult race(std::shared_ptr<const Problem> problem,
                llvm::ArrayRef<Entrant> entrants, const SolverOptions &options,
                std::optional<Budget::Clock::time_point> deadline);

} // namespace cprog

#endif // CPROG_LIB_PORTFOLIO_RACE_H
