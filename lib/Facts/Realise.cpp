#include "cprog/Facts/Realise.h"

#include "cprog/Smt/Z3.h"

using namespace cprog;

Found<Witness> cprog::realise(const System &system,
                              llvm::ArrayRef<unsigned> path, Budget &budget) {
  std::vector<Interval> start = boundsIn(system.init, system.dimension());
  std::vector<Condition> needed;
  Update soFar;
  for (auto [counter, range] : llvm::enumerate(start))
    if (range.isPoint())
      soFar.set(counter, *range.low);
  Inputs inputs;
  for (unsigned index : path) {
    const Transition &t = system.transitions[index];
    Sequel sequel(soFar, inputs, t.inputs);
    needed.push_back(sequel.pullBack(t.step.guard));
    sequel.append(soFar, t.step.update);
    if (!budget.spend(8 * (1 + t.step.guard.size() + t.step.update.size())))
      return Outcome::Unknown;
  }
  needed.push_back(soFar.pullBack(system.target));
  needed.push_back(system.init);
  InputsAt at{system.dimension()};
  Solution solution = solveCondition(
      at.place({Condition::all(std::move(needed))}, inputs).guard,
      at.first + inputs.size(), budget);
  if (!solution.exists())
    return solution.outcome;
  Values free;
  for (auto [k, input] : llvm::enumerate(inputs))
    if (input.isFree())
      free.push_back(solution.values[at.first + k]);
  llvm::ArrayRef<Integer> rest = free;
  Run steps;
  for (unsigned index : path) {
    unsigned count = system.transitions[index].numFreeInputs();
    steps.push_back({.index = index, .inputs = rest.take_front(count)});
    rest = rest.drop_front(count);
  }
  solution.values.resize(at.first);
  return Witness{std::move(solution.values), folded(std::move(steps))};
}
