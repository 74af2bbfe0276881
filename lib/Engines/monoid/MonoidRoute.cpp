#include "SupportSearch.h"

#include "cprog/Engines/Route.h"
#include "cprog/Facts/ProductSearch.h"

using namespace cprog;

/// An infinite monoid is no obstacle: a part of the product may hold a run.
static Found<std::string> findGuard(const Problem &problem, Budget &) {
  return Found<std::string>::exactly(findGuardObstacle(problem.system));
}

static Found<std::string> findGap(const Problem &problem, Budget &budget) {
  return findMonoidObstacle(problem.system, budget);
}

static Finding solveFlows(const Problem &problem, Budget &budget) {
  return solveByProduct(problem.system, problem.system, budget);
}

static Promise promiseOfFlows(const Shape &shape) {
  if (shape.hasGuardOnCycle)
    return Promise::None;
  return shape.hasFiniteMonoid ? Promise::Good : Promise::Slight;
}

static Promise promiseOfSupport(const Shape &shape) {
  return shape.hasGuardOnCycle ? Promise::None : Promise::Remote;
}

CPROG_DEFINE_ROUTE(monoid) = {
    .name = "monoid",
    .summary = "Decides finite monoids without guards on cycles",
    .method = "Integer flows through the product of each component with its "
              "monoid, on the rows that the target reads. Resets have a "
              "formula of polynomial size.",
    .why = "no cycle has a guard, and the monoid is finite where it matters",
    .whyReachable =
        "no cycle has a guard, and the run lies in a finite product with "
        "the monoid",
    .evidence = Evidence::Formula,
    .obstacle = findGuard,
    .guarantee = Guarantee{.covers = "No guard on a cycle, and a finite monoid "
                                     "per strongly connected component.",
                           .meaning = "decidable, since the monoid of each "
                                      "strongly connected component is finite",
                           .gap = findGap},
    .engines = {{solveFlows, promiseOfFlows}, {growSupport, promiseOfSupport}},
};
