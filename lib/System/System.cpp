#include "cprog/System/System.h"

#include "llvm/ADT/StringSet.h"

#include "cprog/Math/Numbering.h"

#include <map>

using namespace cprog;

std::optional<Place> Transition::failure() const {
  if (choices.empty() || choices.back().kind != Choice::Kind::Failure)
    return std::nullopt;
  return choices.back().at;
}

unsigned Transition::freeInputsBefore(unsigned input) const {
  return llvm::count_if(llvm::ArrayRef(inputs).take_front(input),
                        std::mem_fn(&Input::isFree));
}

void Transition::append(const Transition &next) {
  Sequel sequel(step.update, inputs, next.inputs);
  if (!next.step.guard.isTrue())
    step.guard = std::move(step.guard) && sequel.pullBack(next.step.guard);
  // A failure that a run goes on from is none.
  if (failure() && !next.choices.empty())
    choices.pop_back();
  for (const Choice &choice : next.choices)
    choices.push_back(sequel.pullBack(choice));
  sequel.append(step.update, next.step.update);
  to = next.to;
  tidyInputs(step, inputs, choices);
}

std::vector<std::string> System::counterNames() const {
  std::vector<std::string> names;
  names.reserve(counters.size());
  for (const Counter &counter : counters)
    names.push_back(counter.name);
  return names;
}

unsigned System::addCounter(std::string name, Place place) {
  counters.push_back({std::move(name), false, place});
  return counters.size() - 1;
}

unsigned System::addState(std::string name, Place place) {
  states.push_back({std::move(name), place});
  return states.size() - 1;
}

Graph System::graph() const {
  Graph result(states.size());
  for (const Transition &transition : transitions)
    result.addEdge(transition.from, transition.to);
  return result;
}

std::vector<bool> System::usefulStates() const {
  Graph edges = graph();
  std::vector<bool> useful = edges.reachableFrom(start);
  std::vector<bool> leadsToEnd = edges.reaching(end);
  for (unsigned state = 0; state < states.size(); ++state)
    useful[state] = useful[state] && leadsToEnd[state];
  return useful;
}

const Transition *System::findGuardOnCycle() const {
  Components components(graph());
  std::vector<bool> useful = usefulStates();
  for (const Transition &t : transitions)
    if (!t.step.guard.isTrue() && useful[t.from] &&
        components.together(t.from, t.to))
      return &t;
  return nullptr;
}

bool System::hasInputs() const {
  return llvm::any_of(transitions,
                      [](const Transition &t) { return !t.inputs.empty(); });
}

static Update matrixOf(const Transition &transition) {
  if (transition.inputs.empty())
    return transition.step.update.matrix();
  static const LinearExpr zero;
  std::vector<Update::Row> rows;
  for (const auto &[counter, value] : transition.step.update.rows())
    rows.push_back({counter, value.substitute([](unsigned variable) {
                      return isInput(variable) ? &zero : nullptr;
                    })});
  return Update(std::move(rows)).matrix();
}

namespace {

struct MatrixCollector {
  Numbering<Update> seen;
  Matrices found;

  void add(const Transition &transition) {
    Update matrix = matrixOf(transition);
    if (matrix.isIdentity())
      return;
    auto [number, isNew] = seen.insert(std::move(matrix));
    if (!isNew)
      return;
    found.distinct.push_back(seen[number]);
    found.places.push_back(transition.place);
  }
};

} // namespace

Matrices Matrices::of(const System &system) {
  MatrixCollector all;
  for (const Transition &transition : system.transitions)
    if (!transition.step.update.isTranslation())
      all.add(transition);
  return std::move(all.found);
}

std::vector<Matrices> Matrices::byComponent(const System &system) {
  Components components(system.graph());
  std::vector<bool> useful = system.usefulStates();
  std::map<unsigned, MatrixCollector> collectors;
  for (const Transition &t : system.transitions)
    if (useful[t.from] && components.together(t.from, t.to) &&
        !t.step.update.isTranslation())
      collectors[components.of[t.from]].add(t);
  std::vector<Matrices> result;
  result.reserve(collectors.size());
  for (auto &[component, collector] : collectors)
    if (!collector.found.distinct.empty())
      result.push_back(std::move(collector.found));
  return result;
}

System cprog::relax(System system) {
  std::vector<Condition> target = {std::move(system.target)};
  for (unsigned i = 0; i < system.dimension(); ++i)
    if (std::exchange(system.counters[i].natural, false))
      target.push_back(Condition::nonNegative(LinearExpr::variable(i)));
  system.target = Condition::all(std::move(target));
  Components components(system.graph());
  for (Transition &transition : system.transitions)
    if (components.together(transition.from, transition.to) &&
        !transition.asserts)
      transition.step.guard = {};
  return system;
}

std::vector<Choice> cprog::ownChoices(unsigned position,
                                      llvm::ArrayRef<Input> inputs, Place at) {
  std::vector<Choice> choices = {{position, at}};
  for (unsigned k = 0; k < inputs.size(); ++k)
    if (inputs[k].isFree())
      choices.push_back({k, at, Choice::Kind::Input});
  return choices;
}

System cprog::withOwnChoices(System system) {
  std::vector<unsigned> leaving(system.states.size());
  for (Transition &t : system.transitions)
    t.choices = ownChoices(leaving[t.from]++, t.inputs, t.place);
  return system;
}

System cprog::withUniqueNames(System system) {
  llvm::StringSet<> names = {""};
  for (auto [number, state] : llvm::enumerate(system.states))
    while (!names.insert(state.name).second)
      state.name += "_" + std::to_string(number);
  return system;
}
