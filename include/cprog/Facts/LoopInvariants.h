#ifndef CPROG_FACTS_LOOPINVARIANTS_H
#define CPROG_FACTS_LOOPINVARIANTS_H

#include "cprog/Facts/Problem.h"
#include "cprog/Smt/Invariant.h"

namespace cprog {

/// What holds whenever a run is at the statement that heads a loop.
struct LoopInvariant {
  Place at;
  /// A loop in a macro has a state for each use.
  unsigned state = 0;
  /// Conditions in the syntax and the names of the source.
  std::vector<std::string> facts;
};

/// Those parts of inductive facts that it takes to exclude the target, at each
/// loop. Fails if they do not exclude it, if one is long, or if the budget
/// ends. They are about `system`, which is the problem's or its core's.
std::optional<std::vector<LoopInvariant>> explainLoops(const Problem &problem,
                                                       const System &system,
                                                       const Invariant &facts,
                                                       Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_LOOPINVARIANTS_H
