#include "cprog/Facts/ProductSearch.h"

using namespace cprog;

Finding cprog::runRelaxation(const Problem &problem, Budget &budget) {
  if (!problem.system.findGuardOnCycle())
    return Finding::unknown("no cycle has a guard, so nothing is relaxed");
  Finding finding =
      solveByProduct(relax(problem.system), problem.system, budget);
  Budget brief(budget, 20 * unitsPerMillisecond);
  if (finding.verdict == Verdict::Reachable &&
      !replay(problem.system, finding.witness, brief))
    return Finding::unknown("the relaxation has a run that the program lacks");
  return finding;
}
