#include "cprog/Facts/ProductSearch.h"

#include "cprog/Smt/Z3.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

Finding cprog::refutationBy(RunFormula formula, const System &system) {
  return Finding::unsatisfiable([&system, formula = std::move(formula)] {
    Certificate certificate{
        "formula",
        "that the formula of flows has all runs of the lemma's steps"};
    llvm::raw_string_ostream os(certificate.script);
    os << "; The runs that reach the target. The query is unsat.\n";
    writeRunFormula(system, formula, os);
    return certificate;
  });
}

Finding cprog::solveByProduct(const System &system, const System &original,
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
      if (auto obstacle = findInfiniteMonoid(system, forCheck);
          obstacle.exists())
        return Finding::unknown(*obstacle);
    }
    size_t size = formula->edges.size();
    if (std::exchange(previousSize, size) == size && limit > size)
      return Finding::unknown("the monoid is too large to list");
  }
}
