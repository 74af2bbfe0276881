#include "cprog/Engines/Route.h"
#include "cprog/Facts/ProductSearch.h"

using namespace cprog;

static Found<std::string> findNothingToRelax(const Problem &problem, Budget &) {
  if (problem.system.findGuardOnCycle())
    return Outcome::No;
  return std::string("no cycle has a guard, so nothing is relaxed");
}

static Finding solveRelaxation(const Problem &problem, Budget &budget) {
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

CPROG_DEFINE_ROUTE(relaxation) = {
    .name = "relaxation",
    .summary = "The monoid route without the guards on cycles",
    .method =
        "`monoid` without the guards on cycles; a run counts if it replays.",
    .why = "the integer relaxation answers the question",
    .evidence = Evidence::Formula,
    .obstacle = findNothingToRelax,
    .engines = {{solveRelaxation,
                 [](const Shape &shape) {
                   return shape.hasGuardOnCycle ? Promise::Remote
                                                : Promise::None;
                 }}},
};
