#include "cprog/Bridge/Bridge.h"
#include "cprog/System/Fuse.h"
#include "cprog/System/Growth.h"
#include "cprog/System/Summary.h"
#include "cprog/Transforms/Passes.h"

namespace cprog {
#define GEN_PASS_DEF_VASSACCELERATE
#include "cprog/Transforms/Passes.h.inc"
} // namespace cprog

using namespace cprog;

/// Input 0 counts the rounds, and the others are the loop's own free ones.
static std::vector<Choice> repeatedChoices(const Transition &loop) {
  std::vector<Choice> choices = {{.kind = Choice::Kind::Repeat},
                                 {.kind = Choice::Kind::Input}};
  for (Choice choice : loop.choices) {
    if (choice.kind == Choice::Kind::Input)
      choice.index = 1 + loop.freeInputsBefore(choice.index);
    choices.push_back(choice);
  }
  choices.push_back({.kind = Choice::Kind::End});
  return choices;
}

/// Whether the choices of one round mean the same in any round.
static bool isSelfContained(const Transition &loop) {
  int depth = 0;
  for (const Choice &choice : loop.choices) {
    depth += (choice.kind == Choice::Kind::Repeat) -
             (choice.kind == Choice::Kind::End);
    if (depth < 0 || choice.kind == Choice::Kind::Raise ||
        choice.kind == Choice::Kind::Lower ||
        choice.kind == Choice::Kind::Tally ||
        choice.kind == Choice::Kind::Failure)
      return false;
  }
  return depth == 0;
}

/// Rounds of a loop as a transition, if they are affine. Each gives the loop's
/// free inputs the values `inputs`.
static std::optional<Transition>
transitionOf(Move rounds, const Transition &loop,
             llvm::ArrayRef<Polynomial> inputs) {
  if (rounds.parameters.empty())
    rounds.guard =
        std::move(rounds.guard) && Formula::zero(rounds.addParameter({}) - 1);
  for (const Polynomial &value : inputs)
    rounds.guard = std::move(rounds.guard) &&
                   Formula::zero(rounds.addParameter({}) - value);
  std::optional<Update> update = rounds.update.asLinear();
  if (!update || rounds.guard.degree() > 1)
    return std::nullopt;
  InputsAt at{rounds.dimension};
  auto undo = [&](unsigned variable) { return at.undo(variable); };
  Transition all = loop;
  all.step = {rounds.guard.linearPart().rename(undo), update->rename(undo)};
  all.inputs.assign(rounds.parameters.size(), {});
  all.choices = repeatedChoices(loop);
  return all;
}

/// The steps that stand for any positive number of rounds of the loop. It may
/// have cases, as for `!=`, if none can follow another.
static std::optional<std::vector<Transition>> accelerated(const System &system,
                                                          unsigned index) {
  constexpr size_t mostCases = 4;
  const Transition &loop = system.transitions[index];
  if (!isSelfContained(loop))
    return std::nullopt;
  Budget unlimited, budget(unlimited, 50 * unitsPerMillisecond);
  Move whole = Move::of(system, index, system.dimension(), budget);
  std::vector<Move> paths;
  for (Formula &cube : whole.guard.cubes(mostCases)) {
    paths.emplace_back(whole).guard = std::move(cube);
    paths.back().simplify(budget);
  }
  std::vector<Transition> steps;
  for (const Move &path : paths) {
    std::vector<Polynomial> inputs = numbersOf(path.run[0]);
    auto varies = [&](const Polynomial &input) {
      return path.update.pullBack(input, budget) != input;
    };
    auto mayFollow = [&](const Move &other) {
      return &other != &path && mayRun(path.then(other, budget), budget);
    };
    if (!path.parameters.empty() || llvm::any_of(inputs, varies) ||
        llvm::any_of(paths, mayFollow))
      return std::nullopt;
    std::optional<std::vector<Move>> cases = allRoundsOf(path, budget);
    if (!cases)
      return std::nullopt;
    for (Move &rounds : *cases) {
      std::optional<Transition> step =
          transitionOf(std::move(rounds), loop, inputs);
      if (!step)
        return std::nullopt;
      steps.push_back(std::move(*step));
    }
  }
  return budget.exhausted() ? std::nullopt : std::optional(std::move(steps));
}

/// A state after `state` that takes over its ways out.
static unsigned splitOff(System &system, unsigned state) {
  System::State after = system.states[state];
  do
    after.name += "_done";
  while (llvm::any_of(system.states,
                      [&](auto &other) { return other.name == after.name; }));
  unsigned added = system.addState(after.name, after.place);
  for (Transition &t : system.transitions)
    if (t.from == state)
      t.from = added;
  if (system.end == state)
    system.end = added;
  return added;
}

/// Takes each loop that is alone at its state off the cycles.
static bool accelerateLoops(System &system) {
  std::vector<llvm::SmallVector<unsigned, 1>> loops(system.states.size());
  for (auto [index, t] : llvm::enumerate(system.transitions))
    if (t.from == t.to)
      loops[t.from].push_back(index);
  bool isChanged = false;
  for (auto [state, here] : llvm::enumerate(loops)) {
    std::optional<std::vector<Transition>> steps =
        here.size() == 1 ? accelerated(system, here[0]) : std::nullopt;
    if (!steps)
      continue;
    unsigned before = state, after = splitOff(system, state);
    system.transitions[here[0]] = {before, after};
    for (Transition &step : *steps) {
      step.to = after;
      system.transitions.push_back(std::move(step));
    }
    isChanged = true;
  }
  return isChanged;
}

static void dropImpossible(System &system) {
  Budget unlimited;
  std::vector<Transition> kept;
  for (auto [index, t] : llvm::enumerate(system.transitions)) {
    Budget budget(unlimited, 5 * unitsPerMillisecond);
    if (mayRun(Move::of(system, index, system.dimension(), budget), budget))
      kept.push_back(t);
  }
  system.transitions = std::move(kept);
}

namespace {

struct AcceleratePass : cprog::impl::VASSAccelerateBase<AcceleratePass> {
  void runOnOperation() override {
    rewriteSystems(getOperation(), [](System &system) {
      bool isChanged = fuse(system);
      // An outer loop has a single step once its inner loops are gone.
      while (accelerateLoops(system)) {
        isChanged = true;
        do
          dropImpossible(system);
        while (fuse(system));
      }
      return isChanged;
    });
  }
};

} // namespace
