#include "DirectedSearch.h"

#include "cprog/Engines/Route.h"
#include "cprog/Facts/Blocks.h"
#include "cprog/Facts/FlatNet.h"
#include "cprog/Smt/SmtWriter.h"
#include "cprog/System/StateEquation.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

static Certificate certificateOf(const System &system, const Net &net,
                                 const StateEquation &equation) {
  Certificate certificate{
      "formula",
      "the lowering of the program to a net, and that its runs satisfy the "
      "state equation and the lemmas that the script states"};
  llvm::raw_string_ostream os(certificate.script);
  SmtWriter smt(os, counterSymbols(system, "end"));
  unsigned variables = equation.countOf(net.rules.size()) + net.numPlaces();
  smt << "; How often each transition fires. The query is unsat.\n"
         "(set-logic QF_LIA)\n";
  smt.declare(0, variables);
  auto claim = [&](const Condition &condition) {
    smt << "(assert " << condition << ")\n";
  };
  for (unsigned variable = 0; variable < variables; ++variable)
    claim(Condition::nonNegative(LinearExpr::variable(variable)));
  for (auto [place, sum] : llvm::enumerate(equation.tokens))
    claim(Condition::zero(sum - LinearExpr::variable(place)));
  llvm::for_each(equation.lemmas, claim);
  claim(net.target);
  smt << "(check-sat)\n";
  return certificate;
}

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
      return Finding::unsatisfiable([&system = problem.system, &net, equation] {
        return certificateOf(system, net, *equation);
      });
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
    .evidence = Evidence::Formula,
    .obstacle = findNoNet,
    .engines = {{solveAndFire, forNets<Promise::Leads>},
                {.run = searchDirectly,
                 .promise = promiseOfSearch,
                 .needsWarmUp = true}},
};
