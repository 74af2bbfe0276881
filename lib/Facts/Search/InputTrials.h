#ifndef CPROG_LIB_FACTS_SEARCH_INPUTTRIALS_H
#define CPROG_LIB_FACTS_SEARCH_INPUTTRIALS_H

#include "cprog/Facts/Configurations.h"

#include "llvm/ADT/DenseMap.h"

#include <deque>

namespace cprog {

/// Lists the values that free inputs may take from concrete configurations, the
/// smallest first, so that each comes up in time.
class InputTrials {
public:
  struct Trial {
    unsigned configuration, transition;
    Values free;
  };

  explicit InputTrials(const System &system);

  void open(unsigned configuration, unsigned transition, const Values &values,
            Budget &budget);
  bool empty() const { return done == queue.size(); }
  bool isFull() const;
  Trial pop(Budget &budget);
  /// Takes the step on `values`. `Unknown` past `maxValueBits`.
  Outcome fire(const Trial &trial, Values &values) const;

private:
  struct Placed {
    GuardedUpdate step;
    Inputs inputs;
  };
  struct Opening {
    unsigned configuration, transition;
    /// By free input.
    std::vector<Interval> ranges;
  };

  unsigned dimension, mostFree = 0;
  /// By transition with inputs.
  llvm::DenseMap<unsigned, Placed> placed;
  std::deque<Opening> openings;
  /// An opening stands in for the state.
  Configurations queue{0};
  unsigned done = 0;
};

} // namespace cprog

#endif // CPROG_LIB_FACTS_SEARCH_INPUTTRIALS_H
