#ifndef CPROG_FACTS_OUTLINED_H
#define CPROG_FACTS_OUTLINED_H

#include "cprog/Facts/LoopInvariants.h"
#include "cprog/System/Outline.h"

namespace cprog {

/// The outline of a problem, as a fact.
struct Outlined {
  static std::optional<Outlined> prove(const Problem &problem, Budget &budget);

  /// None for a system that is too large for polynomials.
  std::optional<Outline> outline;
};

/// Whether each move leads from the start to the end.
bool isOneMove(const Outline &outline);

/// An invariant of an outline of `system`, from a term for each state.
StatedInvariant stateOnOutline(const Outline &outline, const System &system,
                               llvm::ArrayRef<std::string> ghosts,
                               std::vector<std::string> terms,
                               std::vector<Predicate> predicates = {});

/// The conjuncts of a formula for each loop, in the syntax and the names of the
/// source. The variables after the counters are the `quotients`, and then
/// whatever makes the formula true.
std::vector<LoopInvariant>
describeLoops(const Outline &outline, const System &system,
              llvm::ArrayRef<Move::Parameter> quotients,
              llvm::function_ref<Formula(unsigned)> factsAt);

} // namespace cprog

#endif // CPROG_FACTS_OUTLINED_H
