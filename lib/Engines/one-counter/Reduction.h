#ifndef CPROG_LIB_ENGINES_ONE_COUNTER_REDUCTION_H
#define CPROG_LIB_ENGINES_ONE_COUNTER_REDUCTION_H

#include "cprog/Engines/OneCounter.h"
#include "cprog/System/Run.h"

namespace cprog {

/// The system's additions, as a Z-VASS from `from` to the target. It has one
/// more counter, which nothing changes. `numbers` receives the number that each
/// of its transitions has in `system`.
System additionsOf(const System &system, unsigned from, Condition init,
                   std::vector<unsigned> *numbers = nullptr);

/// Says that the counters are as a multiplication leaves them, when the sum
/// before it is the extra counter of `additionsOf`.
Condition afterMultiplication(const System &system, const Vector &sum,
                              const Transition &multiplication);

/// A run of the net guesses a sum, follows the system, and tests the sum.
struct NetRun {
  /// There is none for the run that stands for additions alone.
  static Found<NetRun> of(const System &system, const OneCounterNet &reduction,
                          const Witness &witness, Budget &budget);

  Integer firstSum, lastSum;
  Run middle;
  unsigned lastMultiplication;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_ONE_COUNTER_REDUCTION_H
