#include "Routes.h"

#include "Monoid/Refutation.h"
#include "Smt/Z3.h"
#include "cprog/Math/Monoid.h"
#include "cprog/Solver/RunFormula.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

static std::optional<std::string> guardObstacle(const System &system) {
  if (const Transition *guarded = system.findGuardOnCycle())
    return "the step" + atPlace(guarded->place) +
           " has a guard and is on a cycle";
  return std::nullopt;
}

static std::optional<std::string> infinityObstacle(const System &system,
                                                   Budget &budget) {
  for (const Matrices &matrices : Matrices::byComponent(system)) {
    Finiteness finiteness = decideFiniteness(matrices.distinct, budget);
    if (finiteness.isFinite == Outcome::No)
      return "the matrices on the cycles through the step" +
             atPlace(matrices.places[finiteness.witness[0]]) +
             " generate an infinite monoid";
  }
  return std::nullopt;
}

std::optional<std::string> cprog::monoidObstacle(const System &system,
                                                 Budget &budget) {
  std::optional<std::string> obstacle = guardObstacle(system);
  return obstacle ? obstacle : infinityObstacle(system, budget);
}

Finding cprog::refutationBy(RunFormula formula, const System &system) {
  return Finding::unreachable([&system,
                               formula = std::move(formula)](Budget &) {
    Certificate certificate{"formula", "the lowering of the program, and that "
                                       "the formula has all its runs"};
    llvm::raw_string_ostream os(certificate.script);
    os << "; The runs that reach the target. The query is unsat.\n";
    writeRunFormula(system, formula, os);
    return certificate;
  });
}

/// A growing part of the product finds runs long before it is complete. A
/// certificate takes its names from `original`.
static Finding solveByProduct(const System &system, const System &original,
                              Budget &budget) {
  constexpr size_t suspiciouslyLarge = 1000;
  bool isChecked = false;
  size_t previousSize = 0;
  for (size_t limit = 64;; limit *= 4) {
    std::optional<RunFormula> formula = encodeRuns(system, budget, {limit});
    if (!formula)
      return {};
    Budget brief(budget, limit * unitsPerMillisecond / 32);
    Solution solution = formula->isComplete
                            ? formula->solve(solveCondition, budget)
                            : formula->solve(solveLinear, brief);
    if (solution.exists())
      return Finding::reachable(formula->witnessOf(solution.values, system));
    if (formula->isComplete && !solution.isImpossible())
      return Finding::unknown("Z3 did not solve the reachability formula");
    if (formula->isComplete)
      return refutationBy(std::move(*formula), original);
    if (limit > suspiciouslyLarge && !std::exchange(isChecked, true)) {
      Budget forCheck(budget, 200 * unitsPerMillisecond);
      if (auto obstacle = infinityObstacle(system, forCheck))
        return Finding::unknown(*obstacle);
    }
    size_t size = formula->edges.size();
    if (std::exchange(previousSize, size) == size && limit > size)
      return Finding::unknown("the monoid is too large to list");
  }
}

Finding cprog::runMonoid(const Problem &problem, Budget &budget) {
  if (std::optional<std::string> obstacle = guardObstacle(problem.system))
    return Finding::unknown(*obstacle);
  return solveByProduct(problem.system, problem.system, budget);
}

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
