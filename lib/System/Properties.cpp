#include "cprog/System/Properties.h"

#include "cprog/System/Trail.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

static bool comesBefore(const Property &a, const Property &b) {
  return a && (!b || *a < *b);
}

std::vector<Property> cprog::propertiesOf(const System &system) {
  std::vector<Property> properties;
  for (const Transition &t : system.transitions) {
    if (t.from == system.end || (t.failure() && t.to != system.end))
      return {};
    if (t.to == system.end)
      properties.push_back(t.failure());
  }
  llvm::sort(properties, comesBefore);
  properties.erase(llvm::unique(properties), properties.end());
  if (system.start == system.end || properties.empty() || !properties[0])
    return {};
  return properties;
}

Subsystem::Subsystem(const System &whole, llvm::ArrayRef<Property> properties)
    : system(std::make_shared<System>(System{whole.counters,
                                             whole.states,
                                             {},
                                             whole.start,
                                             whole.end,
                                             whole.init,
                                             whole.target})),
      whole(whole) {
  std::vector<unsigned> sources;
  bool hasInputs = false;
  for (auto [index, t] : llvm::enumerate(whole.transitions)) {
    if (t.to != whole.end ||
        !llvm::binary_search(properties, t.failure(), comesBefore))
      continue;
    lastSteps.push_back(index);
    sources.push_back(t.from);
    hasInputs |= !t.inputs.empty();
  }
  std::vector<bool> leadsThere = whole.graph().reaching(sources);
  for (auto [index, t] : llvm::enumerate(whole.transitions))
    if (leadsThere[t.to])
      numbers.push_back(index);
  if (hasInputs || !llvm::all_equal(sources)) {
    llvm::append_range(numbers, std::exchange(lastSteps, {}));
  } else {
    std::vector<Condition> ways;
    for (unsigned index : lastSteps) {
      const auto &[guard, update] = whole.transitions[index].step;
      ways.push_back(guard && update.pullBack(whole.target));
    }
    system->end = sources[0];
    system->target = Condition::any(std::move(ways));
  }
  for (unsigned index : numbers)
    system->transitions.push_back(whole.transitions[index]);
}

std::optional<std::pair<Witness, Property>>
Subsystem::takeBack(Witness witness, Budget &budget) const {
  const unsigned *last = lastSteps.data();
  if (lastSteps.size() > 1) {
    Found<Values> final = checkWitness(*system, witness, budget);
    if (!final.exists())
      return std::nullopt;
    last = &*llvm::find_if(lastSteps, [&](unsigned index) {
      const auto &[guard, update] = whole.transitions[index].step;
      return guard.holds(*final) && update.pullBack(whole.target).holds(*final);
    });
  }
  renumber(witness.run, numbers);
  if (!lastSteps.empty())
    witness.run.push_back({*last});
  Property property = whole.transitions[witness.run.back().index].failure();
  return std::pair(std::move(witness), property);
}

System Subsystem::record() const {
  InvariantRecord record(whole);
  for (auto [state, info, matters] :
       llvm::enumerate(whole.states, system->graph().reaching(system->end)))
    if (!matters)
      record.exclude(info.name, state == whole.end
                                    ? whole.target
                                    : Condition::constant(false));
  return std::move(record.system);
}
