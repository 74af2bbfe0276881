// Solves the reachability formula by growing the part of the network that the
// run uses, edge by edge from the source. Every solution is then connected, so
// this beats cuts where the target leaves room for short runs only.

#include "SupportSearch.h"

#include "cprog/Facts/ProductSearch.h"
#include "cprog/Smt/Z3.h"

using namespace cprog;

namespace {

class SupportSearch {
public:
  SupportSearch(const RunFormula &formula, Budget &budget)
      : formula(formula), budget(budget),
        all(Condition::all(formula.constraints)),
        isVisited(formula.network.numNodes()), isUsed(formula.edges.size()) {}

  Solution run() {
    if (all.isFalse())
      return {Outcome::No};
    Simplex relaxation(formula.variables);
    for (const Condition &part : all.conjuncts())
      if (part.isConvex())
        relaxation.assume(part);
    return visit(RunFormula::source, std::move(relaxation), {});
  }

private:
  Solution visit(unsigned node, Simplex relaxation,
                 std::vector<unsigned> open) {
    bool wasVisited = isVisited[node];
    if (!wasVisited)
      llvm::append_range(open, formula.network.outgoing(node));
    isVisited[node] = true;
    Solution solution = decideEdges(relaxation, open);
    isVisited[node] = wasVisited;
    return solution;
  }

  /// Each open edge is either used, which visits its end, or not used.
  Solution decideEdges(Simplex &relaxation, std::vector<unsigned> &open) {
    while (true) {
      if (Outcome outcome = relaxation.solve(budget); outcome != Outcome::Yes)
        return {outcome};
      if (open.empty())
        return solveOnUsedEdges();
      unsigned edge = open.back(), count = formula.edges[edge].count;
      open.pop_back();
      size_t size = relaxation.size();
      held += size;
      if (!budget.spend(2 * size) || held > engineBytes / 128)
        return {};
      Simplex narrowed = relaxation;
      narrowed.restrict(count, {1, {}});
      isUsed[edge] = true;
      Solution solution =
          visit(formula.network.target(edge), std::move(narrowed), open);
      isUsed[edge] = false;
      held -= size;
      if (!solution.isImpossible())
        return solution;
      relaxation.restrict(count, Interval::point(0));
    }
  }

  Solution solveOnUsedEdges() {
    std::vector<Condition> parts = {all};
    for (unsigned edge = 0; edge < isUsed.size(); ++edge)
      parts.push_back((isUsed[edge] ? Interval{1, {}} : Interval::point(0))
                          .holding(formula.countOf(edge)));
    return solveCondition(Condition::all(std::move(parts)), formula.variables,
                          budget);
  }

  const RunFormula &formula;
  Budget &budget;
  Condition all;
  std::vector<bool> isVisited, isUsed;
  /// The size of the relaxations on the stack.
  size_t held = 0;
};

} // namespace

Finding cprog::growSupport(const Problem &problem, Budget &budget) {
  constexpr size_t mostNodes = 500;
  const System &system = problem.system;
  std::optional<RunFormula> formula;
  if (system.states.size() <= mostNodes)
    formula = encodeRuns(system, budget, {mostNodes});
  if (!formula || !formula->isComplete)
    return {};
  Solution solution = SupportSearch(*formula, budget).run();
  if (solution.exists())
    return Finding::reachable(formula->witnessOf(solution.values, system));
  return solution.isImpossible() ? refutationBy(std::move(*formula), system)
                                 : Finding();
}
