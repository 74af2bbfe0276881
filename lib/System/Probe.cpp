#include "cprog/System/Probe.h"

#include "cprog/Math/IntegerProgram.h"
#include "cprog/Math/Interval.h"

#include <random>

using namespace cprog;

namespace {

class Probe {
public:
  // NOLINTNEXTLINE(bugprone-random-generator-seed): answers must be repeatable.
  Probe(const System &system, llvm::function_ref<bool(unsigned)> suffices,
        Budget &budget)
      : visited(system.states.size()), system(system), suffices(suffices),
        budget(budget), graph(system.graph()),
        ranges(boundsIn(system.init, system.dimension())),
        uses(system.transitions.size()) {}

  void run() {
    for (unsigned walks = 0; !isDone && budget.spend(16); ++walks)
      if (std::optional<Values> start = pickStart(walks))
        walk(std::move(*start), system.states.size() * (walks + 4));
  }

private:
  /// Small at first, and larger walk by walk.
  Integer pick(const Interval &range, unsigned reach) {
    auto distance = static_cast<int64_t>(random() % (reach + 1));
    return range.clamp(range.clamp(0) + (random() % 4 == 0 && !range.low
                                             ? -distance
                                             : distance));
  }

  std::optional<Values> pickStart(unsigned walks) {
    Values values;
    for (const Interval &range : ranges)
      values.push_back(pick(range, 2 * walks));
    if (budget.spend(8 * values.size()) && system.init.holds(values))
      return values;
    // `init` relates some counters, so one of them leads.
    Condition wanted = system.init;
    if (walks > 0 && !values.empty()) {
      unsigned leader = random() % values.size();
      wanted = wanted && Condition::nonNegative(LinearExpr::variable(leader) -
                                                values[leader]);
    }
    Solution start = solveLinear(wanted, system.dimension(), budget);
    return start.exists() ? std::optional(start.values) : std::nullopt;
  }

  void visit(unsigned state) {
    if (!visited[state]) {
      visited[state] = true;
      isDone = suffices(state);
    }
  }

  /// Takes the transition that was tried least, among those that do not block.
  std::optional<RunStep> step(Replayer &replayer) {
    llvm::SmallVector<unsigned> ways(graph.outgoing(replayer.state));
    llvm::shuffle(ways.begin(), ways.end(), random);
    if (random() % 2 == 0)
      llvm::sort(ways, [&](unsigned a, unsigned b) {
        return std::pair(uses[a], a) < std::pair(uses[b], b);
      });
    for (unsigned index : ways) {
      RunStep next{index};
      for (unsigned k = system.transitions[index].numFreeInputs(); k > 0; --k)
        next.inputs.push_back(pick({}, 2 + uses[index]));
      budget.spend(8);
      Outcome outcome = replayer.attempt(next);
      if (outcome == Outcome::No)
        continue;
      ++uses[index];
      return outcome == Outcome::Yes ? std::optional(next) : std::nullopt;
    }
    return std::nullopt;
  }

  bool isForced(unsigned state) const {
    llvm::ArrayRef<unsigned> ways = graph.outgoing(state);
    return ways.size() == 1 ||
           (ways.size() == 2 &&
            !system.transitions[ways[0]].step.guard.isTrue());
  }

  /// Goes round the cycle for as long as it can, if that takes little work.
  void jump(Replayer &replayer, Run cycle) {
    constexpr uint64_t units = 1500, endlessBits = 256;
    Budget share(budget, units);
    Replayer ahead(system, replayer.values, share);
    ahead.state = replayer.state;
    if (ahead.attempt({.count = pow(Integer(2), endlessBits),
                       .body = std::move(cycle)}) == Outcome::No) {
      replayer.values = std::move(ahead.values);
      replayer.state = ahead.state;
    }
  }

  void walk(Values start, size_t steps) {
    Replayer replayer(system, std::move(start), budget);
    // The steps since the last free choice.
    Run forced;
    for (visit(replayer.state); !isDone && steps > 0; --steps) {
      bool wasForced = isForced(replayer.state);
      std::optional<RunStep> next = step(replayer);
      if (!next)
        return;
      visit(replayer.state);
      forced.push_back(std::move(*next));
      if (!wasForced)
        forced.clear();
      if (graph.incoming(replayer.state).size() < 2)
        continue;
      budget.spend(forced.size());
      auto first = llvm::find_if(forced, [&](const RunStep &earlier) {
        return graph.source(earlier.index) == replayer.state;
      });
      if (first == forced.end())
        continue;
      jump(replayer, {first, forced.end()});
      forced.clear();
    }
  }

  std::vector<bool> visited;
  const System &system;
  llvm::function_ref<bool(unsigned)> suffices;
  Budget &budget;
  Graph graph;
  std::vector<Interval> ranges;
  /// By transition.
  std::vector<unsigned> uses;
  std::minstd_rand random;
  bool isDone = false;
};

} // namespace

void cprog::probe(const System &system,
                  llvm::function_ref<bool(unsigned)> suffices, Budget &budget) {
  Probe(system, suffices, budget).run();
}
