#include "cprog/Facts/Realise.h"

#include "cprog/Smt/Z3.h"

using namespace cprog;

std::optional<Witness> cprog::realise(const System &system,
                                      llvm::ArrayRef<unsigned> path,
                                      Budget &budget) {
  std::vector<Interval> start = boundsIn(system.init, system.dimension());
  std::vector<Condition> needed = {system.init};
  Update soFar;
  auto require = [&](const Condition &condition) {
    needed.push_back(condition.mapExprs([&](const LinearExpr &expr) {
      return substituteFixed(soFar.pullBack(expr), start);
    }));
  };
  for (unsigned index : path) {
    const GuardedUpdate &step = system.transitions[index].step;
    require(step.guard);
    soFar.append(step.update);
    if (!budget.spend(8 * (1 + step.guard.size() + step.update.size())))
      return std::nullopt;
  }
  require(system.target);
  Solution solution = solveCondition(Condition::all(std::move(needed)),
                                     system.dimension(), budget);
  if (!solution.exists())
    return std::nullopt;
  return Witness{std::move(solution.values), runAlong(path)};
}
