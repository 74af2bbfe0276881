#include "DirectedSearch.h"
#include "Tallies.h"

#include "cprog/Engines/Route.h"
#include "cprog/Facts/Blocks.h"
#include "cprog/Facts/FlatNet.h"
#include "cprog/System/StateEquation.h"

using namespace cprog;

static Found<std::string> findNoNet(const Problem &problem, Budget &budget) {
  const AsNet *fact = problem.await<AsNet>(budget);
  if (!fact)
    return Outcome::Unknown;
  return fact->net ? Outcome::No : Found<std::string>(fact->obstacle);
}

static Finding solveAndFire(const Problem &problem, Budget &budget) {
  constexpr unsigned attempts = 16;
  const Net &net = *problem.poll<AsNet>()->net;
  auto equation = std::make_shared<StateEquation>(net);
  Literals assumptions = {equation->implying(net.target)};
  for (uint64_t round = 1;;) {
    Found<StateEquation::Solution> solution =
        equation->refine(assumptions, budget);
    if (solution.isImpossible() && round == 1)
      return refutationBy(equation, net, problem.system);
    if (!solution.exists())
      break;
    Fired fired =
        fireInBlocks(net, net.initial, solution->counts, attempts, budget);
    if (net.target.holds(fired.marking))
      return Finding::reachable(
          net.witnessOf(std::move(fired.run), fired.marking));
    std::vector<unsigned> neverFired;
    for (const auto &[rule, left] : fired.left)
      if (left == solution->counts[rule])
        neverFired.push_back(rule);
    if (equation->refuteFirstTurns(solution->counts, std::move(neverFired),
                                   budget))
      continue;
    if (problem.system.target.isConvex())
      break;
    Condition cube = net.target.cubeAround(solution->marking);
    Budget share(budget, 20 * (round & -round) * unitsPerMillisecond);
    if (std::optional<Witness> witness = searchTowards(net, cube, share))
      return Finding::reachable(std::move(*witness));
    assumptions.push_back(equation->implying(!cube));
    ++round;
  }
  return Finding::unknown("it could neither fire nor refute a solution");
}

/// A target with cases first needs a solution, to pick one of them.
static Finding searchDirectly(const Problem &problem, Budget &budget) {
  const Net &net = *problem.poll<AsNet>()->net;
  if (net.target.isConvex())
    if (std::optional<Witness> witness = searchTowards(net, net.target, budget))
      return Finding::reachable(std::move(*witness));
  return Finding::unknown("its solutions led to no run");
}

static Promise promiseOfSearch(const Shape &shape) {
  return shape.hasConvexTarget ? forNets<Promise::Leads>(shape) : Promise::None;
}

CPROG_DEFINE_ROUTE(stateEquation) = {
    .name = "state-equation",
    .summary = "Counts the firings of a Petri net",
    .method = "Solves for how often each transition fires, over the integers, "
              "and adds lemmas on siphons, traps and read arcs. It fires a "
              "solution in repeated blocks. Where that sticks, it goes on from "
              "the markings that need the fewest firings by GLPK.",
    .why = "no counts of the transitions lead to the target",
    .whyReachable = "the state equation has shown the way",
    .evidence = Evidence::Invariant,
    .obstacle = findNoNet,
    .engines = {{solveAndFire, forNets<Promise::Leads>},
                {.run = searchDirectly,
                 .promise = promiseOfSearch,
                 .needsWarmUp = true}},
};
