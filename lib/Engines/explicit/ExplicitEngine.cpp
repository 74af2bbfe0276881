#include "cprog/Facts/Configurations.h"

using namespace cprog;

namespace {

/// Leaves out values beyond the bounds from which the target can be reached,
/// as when a counter that only grows has passed it.
class BoxPruner : public Pruner {
public:
  BoxPruner(const Problem &problem, Budget &budget) : analysis(problem.system) {
    if (problem.facts.boxes)
      hopeful = analysis.backward(*problem.facts.boxes, budget);
  }

  bool isHopeless(unsigned state,
                  llvm::ArrayRef<Integer> values) const override {
    return hopeful && !analysis.contains((*hopeful)[state], values);
  }
  Condition hopeless(unsigned state) const override {
    return !(hopeful ? analysis.describe((*hopeful)[state]) : Condition());
  }
  Invariant assumptions(const Problem &problem) const override {
    Invariant invariant(problem.system);
    if (problem.facts.boxes)
      for (auto [state, box] : llvm::enumerate(*problem.facts.boxes))
        invariant.require(state, analysis.describe(box));
    return invariant;
  }

private:
  BoxAnalysis analysis;
  std::optional<BoxAnalysis::Boxes> hopeful;
};

} // namespace

Finding cprog::runExplicit(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  Budget forBounds(budget, 100 * unitsPerMillisecond);
  auto pruner = std::make_shared<BoxPruner>(problem, forBounds);
  Condition start = system.init && !pruner->hopeless(system.start);
  if (!start.isFalse())
    return searchConfigurations(problem, boundsIn(start, system.dimension()),
                                pruner, budget);
  return searchConfigurations(
      problem, std::vector(system.dimension(), Interval{1, 0}), pruner, budget);
}
