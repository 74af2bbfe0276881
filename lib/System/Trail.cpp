#include "cprog/System/Trail.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

InvariantRecord::InvariantRecord(const System &before)
    : system{before.counters, {{}}} {}

unsigned InvariantRecord::stateNamed(llvm::StringRef name) {
  auto [entry, isNew] = states.try_emplace(name, system.states.size());
  if (isNew)
    system.addState(name.str());
  return entry->second;
}

void InvariantRecord::add(llvm::StringRef from, llvm::StringRef to,
                          GuardedUpdate step, Inputs inputs) {
  system.transitions.push_back({.from = stateNamed(from),
                                .to = stateNamed(to),
                                .step = std::move(step),
                                .inputs = std::move(inputs)});
}

void InvariantRecord::exclude(llvm::StringRef state, Condition values,
                              Inputs inputs) {
  system.transitions.push_back({.from = stateNamed(state),
                                .to = system.end,
                                .step = {std::move(values)},
                                .inputs = std::move(inputs)});
}

void InvariantRecord::keep(const System &before, const Transition &t) {
  add(before.states[t.from].name, before.states[t.to].name, t.step, t.inputs);
  if (t.failure())
    system.transitions.back().choices = {t.choices.back()};
}

static bool definesLastInputs(const Transition &t) {
  llvm::ArrayRef<Condition> equations = t.step.guard.conjuncts();
  if (equations.size() > t.inputs.size())
    return false;
  size_t given = t.inputs.size() - equations.size();
  bool fits = true;
  t.step.update.forEachVariable(
      [&](unsigned variable) { fits &= variable < firstInput + given; });
  for (auto [k, equation] : llvm::enumerate(equations))
    fits = fits && equation.kind() == Condition::Kind::Zero &&
           t.inputs[given + k].isFree() &&
           equation.expr().terms.back().index == firstInput + given + k;
  return fits;
}

bool RunRecord::isValid(const System &record) {
  return record.states.size() == 1 &&
         llvm::all_of(record.transitions, definesLastInputs);
}

bool RunRecord::suits(const Transition &transition) {
  return llvm::all_of(transition.choices, [](const Choice &choice) {
    return choice.kind != Choice::Kind::Raise &&
           choice.kind != Choice::Kind::Lower &&
           choice.kind != Choice::Kind::Repeat;
  });
}

OpenStep RunRecord::open(const Transition &transition) {
  OpenStep step{transition.step, transition.inputs};
  for (const Choice &choice : transition.choices)
    if (choice.kind == Choice::Kind::Input)
      step.values.push_back(inputValue(choice.index));
  return step;
}

Transition RunRecord::close(const Transition &earlier, OpenStep step) {
  Transition later{
      earlier.from, earlier.to, step.step,
      ownChoices(system.transitions.size(), step.inputs, earlier.place),
      earlier.place};
  later.multiplies = earlier.multiplies;
  if (earlier.failure())
    later.choices.push_back(earlier.choices.back());
  later.inputs = step.inputs;
  tidyInputs(later.step, later.inputs, later.choices);

  Transition &kept = system.transitions.emplace_back(
      Transition{.step = {{}, std::move(step.step.update)},
                 .choices = earlier.choices,
                 .inputs = std::move(step.inputs)});
  llvm::ArrayRef<LinearExpr> values = step.values;
  std::vector<Condition> equations;
  for (Choice &choice : kept.choices) {
    if (choice.kind != Choice::Kind::Input)
      continue;
    const LinearExpr &value = values.consume_front();
    std::optional<unsigned> variable = value.asVariable();
    if (variable && isInput(*variable) &&
        kept.inputs[*variable - firstInput].isFree()) {
      choice.index = *variable - firstInput;
    } else {
      choice.index = kept.inputs.size();
      equations.push_back(Condition::zero(addInput(kept.inputs, {}) - value));
    }
  }
  kept.step.guard = Condition::all(std::move(equations));
  return later;
}
