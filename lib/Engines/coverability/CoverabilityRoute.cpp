#include "Cover.h"

#include "cprog/Engines/Route.h"

using namespace cprog;

static Found<std::string> findNegative(const Problem &problem, Budget &budget) {
  const AsPetriNet *fact = problem.await<AsPetriNet>(budget);
  if (!fact)
    return Outcome::Unknown;
  return fact->net ? Outcome::No : Found<std::string>(fact->obstacle);
}

/// The net, once `findNegative` has found nothing.
static const PetriNet &netOf(const Problem &problem) {
  return *problem.poll<AsPetriNet>()->net;
}

static Found<std::string> findGap(const Problem &problem, Budget &budget) {
  Found<std::string> negative = findNegative(problem, budget);
  if (!negative.isImpossible())
    return negative;
  return Found<std::string>::exactly(netOf(problem).inexact);
}

template <auto cover>
static Finding onNet(const Problem &problem, Budget &budget) {
  const PetriNet &net = netOf(problem);
  Finding finding = cover(problem.system, net, budget);
  if (net.inexact)
    finding.why =
        finding.verdict == Verdict::Reachable
            ? "a run for weaker tests, all lower bounds, passes the real ones "
              "too"
            : "there is no run even for weaker tests, all lower bounds";
  return finding;
}

template <Promise inItsClass>
static Promise promiseOf(const Shape &shape) {
  if (shape.isNet && !shape.hasUpwardTarget && !shape.hasFewCounters())
    return Promise::Fair;
  return shape.isNatural && shape.hasGuardOnCycle ? inItsClass
                                                  : Promise::Slight;
}

CPROG_DEFINE_ROUTE(coverability) = {
    .name = "coverability",
    .summary = "Decides lower bounds on natural counters",
    .method = "Backwards over minimal markings, pruned by linear bounds from "
              "GLPK, which are checked exactly, and by the pairs of places "
              "that can be marked together. A search for novel markings runs "
              "forwards. Outside its class it reads `x == c` as \"at least c, "
              "and the rest is lost\", and drops upper bounds; its "
              "`unreachable` still holds, and a run counts only if it replays.",
    .why = "the counters are natural and more of them never hurts",
    .evidence = Evidence::Invariant,
    .obstacle = findNegative,
    .guarantee =
        Guarantee{.covers = "Natural counters, non-negative matrices, and "
                            "lower bounds as guards and target.",
                  .meaning =
                      "decidable as coverability, since more tokens never hurt",
                  .gap = findGap},
    .engines = {{onNet<coverBackwards>, promiseOf<Promise::Leads>},
                {onNet<coverForwards>, promiseOf<Promise::Good>}},
};
