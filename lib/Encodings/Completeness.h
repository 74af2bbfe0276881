#ifndef CPROG_LIB_ENCODINGS_COMPLETENESS_H
#define CPROG_LIB_ENCODINGS_COMPLETENESS_H

#include "Plans.h"
#include "Solutions.h"
#include "Strategy.h"

#include <list>

namespace cprog::encodings {

/// Looks for a solution without a run, or for a proof that there is none.
class Completeness {
public:
  explicit Completeness(Subject &subject);

  /// They must outlive this, or last until the next call.
  void use(const Ways &ways, double effort);
  /// Each method works for about so many milliseconds. `isSound` says that
  /// every run is proved to give a solution.
  void advance(double effort, bool isSound);
  /// Replays the plans on some solutions, or has the routes look for a run to
  /// the missing one.
  void doubleCheck();
  uint64_t numTested() const { return tested.size(); }

  std::optional<Half> proved;
  std::optional<Values> missing;
  /// A loop that stood in the way of a strategy.
  std::optional<Place> unranked;

private:
  /// Solutions that no plan is for, and that were not tried.
  struct Gap {
    Formula formula;
    Query query;
  };

  bool isDone() { return proved || missing || subject.isOver(); }
  void takeGaps();
  Verdict askRoutes(const Values &solution, double effort);
  Outcome hasRun(const Values &solution, double effort);
  /// Returns whether it is known now if the solution has a run.
  bool examine(const Values &solution, double effort);
  void shrinkMissing(double effort);
  void searchGaps(double effort);
  void testSamples(double effort);
  /// Whether the start values leave the equations only one choice of end
  /// values.
  bool isFunction(double effort);
  void tryStrategies(bool knowsEnd, double effort);

  Subject &subject;
  Plans plans;
  std::list<Gap> gaps;
  /// The solutions that were taken out of the gaps.
  std::vector<Values> singles;
  Solutions solutions;
  /// Solutions with a run, and those that are still to be tried.
  std::set<Values> tested;
  std::vector<Values> waiting;
  /// It is unsatisfiable if the equations are a function.
  Formula twoEnds;
  std::optional<Query> twoEndsQuery;
  Outcome hasTwoEnds = Outcome::Unknown;
  /// By whether they know the end values.
  std::array<std::optional<Strategies>, 2> strategies;
  unsigned turns = 0;
};

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_COMPLETENESS_H
