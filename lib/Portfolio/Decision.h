#ifndef CPROG_LIB_PORTFOLIO_DECISION_H
#define CPROG_LIB_PORTFOLIO_DECISION_H

#include "cprog/Portfolio/Decide.h"

namespace cprog {

/// What the race of the routes made of one problem.
struct Attempt {
  /// An `unknown` may still lack its reason.
  Answer answer;
  /// Whether more time could have changed an `unknown`.
  bool ranOut = false;
  /// Words that reason, which takes a moment.
  std::function<std::string()> explain;
};

Attempt attempt(std::shared_ptr<const Problem> problem,
                const SolverOptions &options, Routes routes,
                std::optional<Budget::Clock::time_point> deadline,
                double effort);

} // namespace cprog

#endif // CPROG_LIB_PORTFOLIO_DECISION_H
