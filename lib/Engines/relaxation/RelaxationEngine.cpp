#include "cprog/Facts/ProductSearch.h"

using namespace cprog;

Finding cprog::runRelaxation(const Problem &problem, Budget &budget) {
  if (!problem.system.findGuardOnCycle())
    return Finding::unknown("no cycle has a guard, so nothing is relaxed");
  Finding finding =
      solveByProduct(relax(problem.system), problem.system, budget);
  if (finding.verdict != Verdict::Reachable)
    return finding;
  Budget brief(budget, 20 * unitsPerMillisecond);
  Found<Values> final = checkWitness(problem.system, finding.witness, brief);
  if (final.exists())
    return finding;
  return Finding::unknown(
      final.gaveUp() ? "the relaxed run is too long to check"
                     : "the relaxation has a run that the program lacks");
}
