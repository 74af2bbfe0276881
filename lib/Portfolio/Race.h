#ifndef CPROG_LIB_PORTFOLIO_RACE_H
#define CPROG_LIB_PORTFOLIO_RACE_H

#include "Entrants.h"

namespace cprog {

struct RaceRules {
  /// How many engines run at a time; 0 for one per core.
  unsigned cores = 0;
  std::optional<Budget::Clock::time_point> deadline;
  /// For how many more seconds the race may go on after a finding. With 0 the
  /// finding wins, and with nothing it changes nothing.
  std::optional<double> (*patienceAfter)(const Finding &) = nullptr;
  /// A mistake ends the race, and after a win the others go on for a moment.
  bool strict = false;
  /// Returns while cancelled engines still clean up.
  bool abandon = false;
  /// A limit in milliseconds, for which work stands in on one core; 0 for none.
  double effort = 0;
};

struct RaceResult {
  std::vector<Entrant> entrants;
  /// By entrant; `unknown` for one that did not finish. A witness was replayed.
  std::vector<Finding> findings;
  std::optional<size_t> winner;
  bool timedOut = false;
  /// Whether an entrant was left out, since no thread could be started for it.
  bool lackedThreads = false;
  /// How long the entrants ran, in the unit of the effort.
  double milliseconds = 0;
  /// The work that the winner reported.
  uint64_t winnerUnits = 0;
};

/// Runs each entrant on a thread of its own, some at a time, until one wins.
/// They take turns inside `Budget::spend`.
RaceResult race(std::shared_ptr<const Problem> problem,
                llvm::ArrayRef<Entrant> entrants, const RaceRules &rules);

} // namespace cprog

#endif // CPROG_LIB_PORTFOLIO_RACE_H
