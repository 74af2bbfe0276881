#include "MarkingSearch.h"

#include "cprog/Engines/Route.h"
#include "cprog/Facts/Configurations.h"
#include "cprog/Facts/Hull.h"

using namespace cprog;

namespace {

/// Leaves out values beyond the bounds from which the target can be reached,
/// as when a counter that only grows has passed it.
class BoxPruner : public Pruner {
public:
  BoxPruner(const System &system, const Hull &hull, Budget &budget)
      : hull(hull) {
    if (hull.boxes)
      hopeful = hull.analysis->backward(system, *hull.boxes, budget);
  }

  bool isHopeless(unsigned state,
                  llvm::ArrayRef<Integer> values) const override {
    return hopeful && !hull.analysis->contains((*hopeful)[state], values);
  }
  Condition hopeless(unsigned state) const override {
    return !(hopeful ? hull.analysis->describe((*hopeful)[state])
                     : Condition());
  }
  Invariant assumptions(const Problem &problem) const override {
    Invariant invariant(problem.system);
    if (hull.boxes)
      for (auto [state, box] : llvm::enumerate(*hull.boxes))
        invariant.require(state, hull.analysis->describe(box));
    return invariant;
  }

private:
  const Hull &hull;
  std::optional<BoxAnalysis::Boxes> hopeful;
};

} // namespace

static Finding searchValues(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  const Hull *hull = problem.await<Hull>(budget);
  if (!hull)
    return {};
  Budget forBounds(budget, 100 * unitsPerMillisecond);
  auto pruner = std::make_shared<BoxPruner>(system, *hull, forBounds);
  Condition start = system.init && !pruner->hopeless(system.start);
  if (!start.isFalse())
    return searchConfigurations(problem, boundsIn(start, system.dimension()),
                                pruner, budget);
  return searchConfigurations(
      problem, std::vector(system.dimension(), Interval{1, 0}), pruner, budget);
}

CPROG_DEFINE_ROUTE(explicitSearch) = {
    .name = "explicit",
    .summary = "Search on values",
    .method =
        "Breadth-first search on values, within the bounds from which "
        "the target can be reached. It jumps over forced loops. On a Petri net "
        "it also searches by the distance to the target, with stubborn sets.",
    .why = "few configurations matter",
    .evidence = Evidence::Invariant,
    .engines = {{.run = searchValues,
                 .promise = always<Promise::Fair>,
                 .readsInputs = true},
                {searchMarkings, forNets<Promise::Leads>}},
};
