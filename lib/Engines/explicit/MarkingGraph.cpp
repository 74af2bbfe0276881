#include "MarkingGraph.h"

#include "StubbornSets.h"

#include "cprog/Smt/Invariant.h"

#include <map>

using namespace cprog;

namespace {

/// A system with a state for each marking.
class MarkingGraph {
public:
  MarkingGraph(const System &source, const FlatNet &flat)
      : source(source), net(*flat.net), game(flat), stubborn(flat) {
    graph.counters = source.counters;
    for (unsigned state : net.states)
      graph.addCounter("at " + source.states[state].name);
    graph.init = equalTo(net.initial);
    graph.target = net.target;
    graph.end = graph.addState("end");
    graph.start = stateOf(net.initial);
    for (size_t next = 0; next < markings.size(); ++next)
      expand(markings[next]->first, markings[next]->second);
  }

  Certificate certificate() const {
    Invariant invariant(graph);
    invariant.require(graph.end, !net.target);
    for (auto entry : markings)
      invariant.require(entry->second, equalTo(entry->first));
    StatedInvariant stated = invariant.statedFor(graph);
    stated.reduction = "that the steps from each listed marking are a stubborn "
                       "set, which begins a run to the target if there is one";
    return stated.certificate();
  }

private:
  unsigned stateOf(Values marking) {
    auto [entry, isNew] = states.try_emplace(std::move(marking));
    if (isNew) {
      entry->second = graph.addState("m" + std::to_string(markings.size()));
      markings.push_back(entry);
    }
    return entry->second;
  }

  void expand(const Values &marking, unsigned state) {
    graph.transitions.push_back({state, graph.end});
    for (auto [place, tokens] : llvm::enumerate(marking))
      game.put(place, tokens.small());
    for (uint32_t number : stubborn.pick(game, game.enabled().size())) {
      const Net::Rule &rule = net.rules[number];
      Values next = marking;
      rule.fire(next);
      Transition step{
          state, stateOf(std::move(next)), {rule.guard(), rule.update()}};
      if (rule.transition)
        step.place = source.transitions[*rule.transition].place;
      graph.transitions.push_back(std::move(step));
    }
  }

  const System &source;
  const Net &net;
  TokenGame game;
  StubbornSets stubborn;
  System graph;
  std::map<Values, unsigned> states;
  /// In the order in which they were found.
  std::vector<std::map<Values, unsigned>::const_iterator> markings;
};

} // namespace

Certificate cprog::certifyMarkings(const System &system, const FlatNet &flat) {
  return MarkingGraph(system, flat).certificate();
}
