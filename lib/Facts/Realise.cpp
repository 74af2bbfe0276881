#include "cprog/Facts/Realise.h"

#include "cprog/Smt/Z3.h"

using namespace cprog;

Found<Witness> cprog::realise(const System &system,
                              llvm::ArrayRef<unsigned> path, Budget &budget) {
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
      return Outcome::Unknown;
  }
  require(system.target);
  Solution solution = solveCondition(Condition::all(std::move(needed)),
                                     system.dimension(), budget);
  if (!solution.exists())
    return solution.outcome;
  return Witness{std::move(solution.values), runAlong(path)};
}
