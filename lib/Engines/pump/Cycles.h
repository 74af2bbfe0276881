#ifndef CPROG_LIB_ENGINES_PUMP_CYCLES_H
#define CPROG_LIB_ENGINES_PUMP_CYCLES_H

#include "cprog/Facts/Problem.h"
#include "cprog/System/Run.h"

namespace cprog {

/// A closed walk as one step.
struct Cycle {
  Run run;
  GuardedUpdate step;
};

/// Short cycles through each state, found on demand. A cycle without a guard
/// also comes as the power whose matrix is idempotent, if it has one.
class Cycles {
public:
  explicit Cycles(const Problem &problem)
      : problem(problem), byState(problem.system.states.size()) {}

  llvm::ArrayRef<Cycle> through(unsigned state, Budget &budget);

private:
  const Problem &problem;
  std::vector<std::optional<std::vector<Cycle>>> byState;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_PUMP_CYCLES_H
