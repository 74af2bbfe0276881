// Ranges forget at a join which path brought what. One formula of all paths
// does not, and is small once each loop is a single step.

#include "Encoder.h"

#include "cprog/Math/IncrementalSolver.h"

#include "llvm/ADT/SetVector.h"

#include <map>
#include <unordered_map>

using namespace cprog;
using namespace cprog::lift;

namespace {

class Pruning {
public:
  Pruning(const Flow &flow, Stretches &stretches)
      : flow(flow), stretches(stretches), graph(flow.graph()),
        order(flow.order()), live(flow.liveness()), arrivals(flow.nodes.size()),
        rank(arrivals.size()) {
    for (auto [position, number] : llvm::enumerate(order.nodes))
      rank[number] = position;
  }

  void run() {
    arrivals[0].push_back({IncrementalSolver::truth});
    for (unsigned number : order.nodes) {
      if (!stretches[number])
        continue;
      // Runs enter this loop somewhere else.
      if (arrivals[number].empty())
        return;
      join(std::exchange(arrivals[number], {}));
      if (budget.exhausted() || (order.isHead[number] && !skipRounds(number)))
        return;
      Stretch &stretch = *stretches[number];
      for (Step &step : stretch.steps)
        if (!budget.exhausted())
          follow(step);
      llvm::erase_if(stretch.steps, [](const Step &step) {
        return step.kind == Step::Kind::Require && step.condition.isTrue();
      });
      leave(number);
    }
  }

private:
  struct Path {
    /// If it is true, the run has come this way.
    Literal isTaken;
    /// By counter or input, over the solver's variables.
    std::map<unsigned, LinearExpr> values;
  };

  LinearExpr fresh() { return LinearExpr::variable(variables++); }

  LinearExpr valueOf(const LinearExpr &expr) {
    return expr.substitute([&](unsigned variable) {
      auto [entry, isNew] = path.values.try_emplace(variable);
      if (isNew)
        entry->second = fresh();
      return &entry->second;
    });
  }

  Condition valueOf(const Condition &condition) {
    budget.spend(20 * condition.size());
    return condition.mapExprs(
        [&](const LinearExpr &expr) { return valueOf(expr); });
  }

  /// A product stays unknown, but for being the same each time.
  void define(const Inputs &inputs) {
    for (auto [k, given] : llvm::enumerate(inputs)) {
      Input input =
          given.map([&](const LinearExpr &expr) { return valueOf(expr); });
      auto [entry, isNew] = results.try_emplace(input);
      if (isNew)
        entry->second = fresh();
      if (isNew && !input.isProduct())
        solver.require(Interval{0, input.divisor() - 1}.holding(
            input.left - entry->second * input.divisor()));
      path.values[firstInput + k] = entry->second;
    }
  }

  Literal narrowed(const Condition &condition) {
    if (condition.isTrue())
      return path.isTaken;
    Literal next = solver.addSwitch();
    solver.require(path.isTaken, next);
    solver.require(condition, next);
    return next;
  }

  /// An assertion is worth more work than a test that only slows the engines.
  bool isImpossible(const Condition &condition, bool isAssertion = false) {
    constexpr uint64_t forOthers = 10 * unitsPerMillisecond;
    if (condition.isFalse() || (!isAssertion && spentOnOthers > forOthers))
      return condition.isFalse();
    Budget share(budget, (isAssertion ? 20 : 1) * unitsPerMillisecond);
    Outcome outcome = solver.solve(narrowed(condition), share);
    spentOnOthers += isAssertion ? 0 : share.spent();
    return outcome == Outcome::No;
  }

  void join(std::vector<Path> paths) {
    path = paths[0];
    if (paths.size() == 1)
      return;
    Literals ways;
    for (const Path &way : paths) {
      // Its own literal may hold on other paths too.
      ways.push_back(solver.addSwitch());
      solver.require(way.isTaken, ways.back());
    }
    path.isTaken = solver.addSwitch();
    solver.require(ways, path.isTaken);
    for (auto &[counter, value] : path.values) {
      budget.spend(20 * paths.size());
      if (llvm::all_of(paths,
                       [&](Path &way) { return way.values[counter] == value; }))
        continue;
      value = fresh();
      for (auto [way, literal] : llvm::zip(paths, ways))
        solver.require(Condition::zero(value - way.values[counter]), literal);
    }
  }

  /// The nodes of the loop, unless it has a second entry.
  std::optional<llvm::SetVector<unsigned>> loopAt(unsigned head) {
    llvm::SetVector<unsigned> nodes;
    nodes.insert(head);
    for (size_t i = 0; i < nodes.size(); ++i) {
      for (unsigned edge : graph.incoming(nodes[i])) {
        unsigned from = graph.source(edge);
        if (!stretches[from] || (i == 0 && rank[from] < rank[head]))
          continue;
        if (rank[from] < rank[head] || !budget.spend(20))
          return std::nullopt;
        nodes.insert(from);
      }
    }
    return nodes;
  }

  /// A counter that only moves by constants has moved by the state equation.
  /// Any other that the loop changes may be anywhere within its ranges.
  bool skipRounds(unsigned head) {
    std::optional<llvm::SetVector<unsigned>> loop = loopAt(head);
    if (!loop)
      return false;
    llvm::SmallVector<unsigned> open;
    for (unsigned number : *loop) {
      std::optional<LinearExpr> visits;
      for (const Step &step : stretches[number]->steps) {
        if (!budget.spend(20) || step.kind > Step::Kind::Havoc ||
            !path.values.contains(step.counter))
          continue;
        LinearExpr self = LinearExpr::variable(step.counter);
        if (step.cases.size() != 1 || step.cases[0].value.terms != self.terms) {
          open.push_back(step.counter);
          continue;
        }
        if (!visits)
          solver.require(Condition::nonNegative(visits.emplace(fresh())));
        path.values[step.counter] += *visits * step.cases[0].value.constant;
      }
    }
    for (unsigned counter : open)
      path.values[counter] = fresh();
    path.isTaken = narrowed(valueOf(stretches[head]->entry.asCondition()));
    return !budget.exhausted();
  }

  void followAssignment(Step &step) {
    for (size_t i = step.cases.size(); step.cases.size() > 1 && i-- > 0;)
      if (isImpossible(valueOf(step.cases[i].when)))
        step.cases.erase(step.cases.begin() + i);
    LinearExpr value =
        step.cases.size() == 1 ? valueOf(step.cases[0].value) : fresh();
    if (step.cases.size() > 1)
      for (const Case &one : step.cases)
        path.isTaken = narrowed(!valueOf(one.when) ||
                                Condition::zero(value - valueOf(one.value)));
    constexpr size_t longest = 16;
    if (value.terms.size() > longest) {
      LinearExpr name = fresh();
      solver.require(Condition::zero(name - value));
      value = std::move(name);
    }
    path.values[step.counter] = std::move(value);
  }

  void follow(Step &step) {
    if (step.kind == Step::Kind::Wrap)
      return;
    define(step.inputs);
    if (step.kind == Step::Kind::Assign)
      return followAssignment(step);
    if (step.kind == Step::Kind::Havoc) {
      path.values[step.counter] = fresh();
      return;
    }
    Condition condition = valueOf(step.condition);
    bool isAssertion = step.kind == Step::Kind::Assert;
    if ((isAssertion || step.kind == Step::Kind::Require) &&
        isImpossible(!condition, isAssertion))
      step.condition = {};
    else
      path.isTaken = narrowed(condition);
  }

  void leave(unsigned number) {
    const Stretch &stretch = *stretches[number];
    Condition condition;
    if (stretch.test) {
      define(stretch.test->inputs);
      condition = valueOf(stretch.test->condition);
    }
    for (auto [side, exit] : llvm::enumerate(flow.nodes[number].exits)) {
      if (!stretch.exits[side] || rank[exit.to] <= rank[number])
        continue;
      Path &next = arrivals[exit.to].emplace_back(
          Path{narrowed(side == 0 || !stretch.test ? condition : !condition)});
      for (unsigned counter : live[exit.to])
        if (budget.spend(20))
          next.values[counter] = valueOf(LinearExpr::variable(counter));
    }
  }

  const Flow &flow;
  Stretches &stretches;
  const Graph graph;
  const Flow::Order order;
  const std::vector<VariableSet> live;
  /// By node, the paths to it that go forwards, and its position in the order.
  std::vector<std::vector<Path>> arrivals;
  std::vector<unsigned> rank;

  Budget unlimited, budget{unlimited, 300 * unitsPerMillisecond};
  uint64_t spentOnOthers = 0;
  IncrementalSolver solver;
  unsigned variables = 0;
  std::unordered_map<Input, LinearExpr, Hasher> results;
  Path path{IncrementalSolver::truth};
};

} // namespace

void lift::prune(const Flow &flow, Stretches &stretches) {
  Pruning(flow, stretches).run();
}
