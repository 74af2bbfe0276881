#include "cprog/System/ReduceNet.h"

#include "Shrinking.h"

using namespace cprog;

static bool shrink(Shrinking &shrinking, Budget &budget) {
  bool isChanged = false;
  for (bool goesOn = true; goesOn;) {
    goesOn = false;
    for (auto reduce : {removeDeadRules, slice, mergeTwinPlaces, agglomerate,
                        removeWeakerRules})
      if (budget.spend(50 * shrinking.net.rules.size() +
                       10 * shrinking.net.numPlaces()))
        goesOn |= reduce(shrinking);
    isChanged |= goesOn;
  }
  return isChanged;
}

static Transition transitionFor(const Net::Rule &rule,
                                llvm::ArrayRef<unsigned> path,
                                const System &system) {
  Transition result{.from = system.start,
                    .to = system.start,
                    .step = {rule.guard(), rule.update()},
                    .place = system.transitions[path[0]].place};
  for (unsigned index : path)
    llvm::append_range(result.choices, system.transitions[index].choices);
  return result;
}

bool cprog::reduceNet(System &system, InvariantRecord *record, Budget &budget) {
  std::variant<Net, std::string> result = Net::of(system);
  Net *net = std::get_if<Net>(&result);
  if (!net || system.states.size() != 2 || net->exits.size() != 1 ||
      !system.transitions[net->exits[0].transition].step.isSkip())
    return false;
  Transition exit = system.transitions[net->exits[0].transition];
  System::State &loop = system.states[system.start];
  Shrinking shrinking(std::move(*net), record, loop.name);
  bool isChanged = fuseControl(shrinking, budget);
  isChanged |= shrink(shrinking, budget);
  if (Budget share(budget, 20 * unitsPerMillisecond);
      simplifyTarget(shrinking, share)) {
    isChanged = true;
    shrink(shrinking, budget);
  }
  if (!isChanged)
    return false;
  std::vector<Transition> transitions;
  std::vector<bool> hasSource(system.dimension());
  for (auto [rule, path] : llvm::zip(shrinking.net.rules, shrinking.paths))
    if (path.empty())
      hasSource[rule.arcs[0].place] = true;
    else
      transitions.push_back(transitionFor(rule, path, system));
  std::vector<Condition> start;
  for (auto [place, tokens] : llvm::enumerate(shrinking.net.initial))
    start.push_back(Condition::atom(
        hasSource[place] ? Condition::Kind::NonNegative : Condition::Kind::Zero,
        LinearExpr::variable(place) - tokens));
  system.init = Condition::all(std::move(start));
  transitions.push_back(std::move(exit));
  system.transitions = std::move(transitions);
  system.target = std::move(shrinking.net.target);
  if (record)
    record->add(system.states[system.end].name, loop.name);
  loop.name = std::move(shrinking.state);
  return true;
}
