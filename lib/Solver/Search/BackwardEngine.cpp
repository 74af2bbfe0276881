// Breadth-first search backwards over conditions. It drops those that the
// facts of their state refute, or that an earlier one includes.

#include "Engine.h"

#include "Smt/Z3.h"

#include <deque>

using namespace cprog;

namespace {

class BackwardSearch {
public:
  BackwardSearch(const Problem &problem, Budget &budget)
      : byState(std::make_shared<Conditions>(problem.system.states.size())),
        problem(problem), system(problem.system), budget(budget) {}

  Finding run() {
    add(system.end, system.target, nullptr, 0);
    for (size_t i = 0; i < nodes.size(); ++i) {
      const Node &node = nodes[i];
      if (budget.exhausted() || bytes > engineBytes)
        return Finding::unknown("there are too many conditions");
      if (node.state == system.start) {
        Solution start = solveCondition(system.init && *node.condition,
                                        system.dimension(), budget);
        if (start.exists())
          return Finding::reachable({std::move(start.values), runFrom(node)});
        if (!start.isImpossible())
          return {};
      }
      for (unsigned index : problem.graph.incoming(node.state)) {
        const Transition &t = system.transitions[index];
        add(t.from, t.step.guard && t.step.update.pullBack(*node.condition), &node,
            index);
      }
    }
    if (budget.exhausted())
      return {};
    return Finding::unreachable([&problem = problem, all = byState](Budget &) {
      Invariant invariant = problem.facts.toInvariant(problem.system);
      for (auto [state, conditions] : llvm::enumerate(*all)) {
        std::vector<Condition> excluded;
        for (unsigned i = 0; i < conditions.size(); ++i)
          excluded.push_back(!conditions[i]);
        invariant.require(state, Condition::all(std::move(excluded)));
      }
      return certifyInvariant(problem.system, invariant);
    });
  }

private:
  using Conditions = std::vector<Numbering<Condition>>;
  struct Node {
    unsigned state;
    const Condition *condition;
    const Node *parent;
    unsigned transition;
  };

  bool isNeeded(unsigned state, const Condition &cube) {
    const Numbering<Condition> &earlier = (*byState)[state];
    if (earlier.find(cube))
      return false;
    unsigned variables = system.dimension();
    Condition possible = problem.facts.at(state, variables) && cube;
    Budget brief(budget, 2 * unitsPerMillisecond);
    Solution example = solveLinear(possible, variables, brief);
    if (!example.exists())
      return !example.isImpossible();
    constexpr unsigned mostCompared = 500;
    for (unsigned i = 0; i < std::min(earlier.size(), mostCompared); ++i)
      if (brief.spend(4) && earlier[i].holds(example.values) &&
          solveLinear(possible && !earlier[i], variables, brief).isImpossible())
        return false;
    return true;
  }

  void add(unsigned state, const Condition &condition, const Node *parent,
           unsigned transition) {
    constexpr size_t mostCases = 16;
    for (Condition &cube : condition.cubes(mostCases).value_or(std::vector{condition})) {
      uint64_t size = 0;
      cube.forEachAtom([&](const Condition &atom) {
        size += (8 + atom.expr().terms.size()) * (16 + atom.expr().bits() / 8);
      });
      if (!budget.spend(200 + size) || !isNeeded(state, cube))
        continue;
      bytes += 200 + size;
      Numbering<Condition> &known = (*byState)[state];
      nodes.push_back(
          {state, &known[known.numberOf(std::move(cube))], parent, transition});
    }
  }

  static Run runFrom(const Node &first) {
    std::vector<unsigned> path;
    for (const Node *node = &first; node->parent; node = node->parent)
      path.push_back(node->transition);
    return runAlong(path);
  }

  std::shared_ptr<Conditions> byState;
  const Problem &problem;
  const System &system;
  Budget &budget;
  std::deque<Node> nodes;
  uint64_t bytes = 0;
};

} // namespace

Finding cprog::runBackward(const Problem &problem, Budget &budget) {
  return BackwardSearch(problem, budget).run();
}
