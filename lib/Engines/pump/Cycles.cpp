#include "Cycles.h"

using namespace cprog;

static std::optional<Cycle> idempotentPower(const Cycle &cycle,
                                            Budget &budget) {
  constexpr int64_t mostRounds = 120;
  constexpr uint64_t mostBits = 32;
  Update matrix = cycle.step.update.matrix(), power = matrix;
  for (int64_t rounds = 1; rounds <= mostRounds && power.bits() <= mostBits &&
                           budget.spend(16 * power.size());
       ++rounds, power.append(matrix)) {
    if (power.then(power) != power)
      continue;
    std::optional<Update> update = cycle.step.update.power(rounds);
    if (rounds == 1 || !update)
      break;
    Cycle result{{}, {{}, std::move(*update)}};
    appendRepeat(result.run, cycle.run, rounds);
    return result;
  }
  return std::nullopt;
}

llvm::ArrayRef<Cycle> Cycles::through(unsigned state, Budget &budget) {
  if (byState[state])
    return *byState[state];
  std::vector<Cycle> &cycles = byState[state].emplace();
  for (unsigned last : problem.graph.incoming(state)) {
    const Transition &closing = problem.system.transitions[last];
    if (!problem.isOnCycle(closing) ||
        !budget.spend(closing.from == state ? 1 : problem.graph.numEdges()))
      continue;
    std::vector<unsigned> path =
        *problem.graph.shortestPath(state, closing.from);
    path.push_back(last);
    Cycle cycle;
    for (unsigned index : path) {
      cycle.run.push_back({index});
      cycle.step.append(problem.system.transitions[index].step);
      budget.spend(8 * cycle.step.update.size());
    }
    if (!cycle.step.guard.isConvex())
      continue;
    std::optional<Cycle> power = cycle.step.guard.isTrue()
                                     ? idempotentPower(cycle, budget)
                                     : std::nullopt;
    cycles.push_back(std::move(cycle));
    if (power)
      cycles.push_back(std::move(*power));
  }
  return cycles;
}
