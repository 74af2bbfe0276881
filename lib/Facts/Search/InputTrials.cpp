#include "InputTrials.h"

using namespace cprog;

InputTrials::InputTrials(const System &system) : dimension(system.dimension()) {
  InputsAt at{dimension};
  for (auto [index, t] : llvm::enumerate(system.transitions)) {
    if (t.inputs.empty())
      continue;
    placed[index] = {at.place(t.step, t.inputs), at.place(t.inputs)};
    mostFree = std::max(mostFree, t.numFreeInputs());
  }
  queue = Configurations(mostFree);
}

bool InputTrials::isFull() const {
  return queue.isFull() ||
         openings.size() * (sizeof(Opening) + mostFree * sizeof(Interval)) >
             engineBytes / 2;
}

void InputTrials::open(unsigned configuration, unsigned transition,
                       const Values &values, Budget &budget) {
  const auto &[step, inputs] = placed.at(transition);
  budget.spend(64 + 16 * step.guard.size());
  Condition onInputs = step.guard.mapExprs([&](const LinearExpr &expr) {
    LinearExpr rest = expr.constant;
    for (const auto &[variable, factor] : expr.terms)
      rest.addMultiple(factor,
                       variable < dimension
                           ? LinearExpr(values[variable])
                           : LinearExpr::variable(variable - dimension));
    return rest;
  });
  if (onInputs.isFalse())
    return;
  Opening opening{configuration, transition};
  Values first;
  for (auto [input, range] :
       llvm::zip(inputs, boundsIn(onInputs, inputs.size()))) {
    if (!input.isFree())
      continue;
    opening.ranges.push_back(range);
    first.push_back(range.clamp(0));
  }
  first.resize(mostFree);
  queue.insert(openings.size(), first);
  openings.push_back(std::move(opening));
}

InputTrials::Trial InputTrials::pop(Budget &budget) {
  unsigned number = queue.stateOf(done);
  Values free = queue.valuesOf(done++);
  const Opening &opening = openings[number];
  for (auto [value, range] : llvm::zip(free, opening.ranges)) {
    for (int step : {1, -1}) {
      value += step;
      if (range.contains(value))
        queue.insert(number, free);
      value -= step;
    }
    budget.spend(16 + 4 * free.size());
  }
  free.resize(opening.ranges.size());
  return {opening.configuration, opening.transition, std::move(free)};
}

Outcome InputTrials::fire(const Trial &trial, Values &values) const {
  const auto &[step, inputs] = placed.at(trial.transition);
  if (!evaluateInputs(inputs, trial.free, values))
    return Outcome::Unknown;
  if (!step.guard.holds(values))
    return Outcome::No;
  step.update.apply(values);
  values.resize(dimension);
  return Outcome::Yes;
}
