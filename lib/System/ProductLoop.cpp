#include "cprog/System/ProductLoop.h"

#include "cprog/Math/Interval.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

/// The rounds until the count is 0, if each adds a sum of that and of counters
/// which stay.
static std::optional<Transition> countDown(const Transition &loop,
                                           unsigned counter) {
  const Update &round = loop.step.update;
  LinearExpr count = LinearExpr::variable(counter);
  Transition whole{loop.from, loop.to, {{}, Update({{counter, 0}})}};
  for (const auto &[sum, value] : round.rows()) {
    if (sum == counter)
      continue;
    LinearExpr gain = value - LinearExpr::variable(sum);
    Integer slope = gain.terms[counter];
    if (!divides(2, slope) || llvm::any_of(gain.terms, [&](auto &term) {
          return term.index != counter && round.find(term.index);
        }))
      return std::nullopt;
    LinearExpr mean = gain - (count - 1) * (slope / 2);
    whole.step.update.set(
        sum, LinearExpr::variable(sum) +
                 addInput(whole.inputs, Input::product(count, mean)));
  }
  return whole;
}

std::optional<Transition>
cprog::wholeProduct(const System &system, const Graph &graph, unsigned state) {
  const Transition *loop = nullptr;
  std::vector<const Condition *> exits;
  if (state == system.end)
    for (const Condition &way : system.target.disjuncts())
      exits.push_back(&way);
  for (unsigned index : graph.outgoing(state)) {
    const Transition &t = system.transitions[index];
    if (t.to != state)
      exits.push_back(&t.step.guard);
    else if (!t.multiplies || !t.inputs.empty() || std::exchange(loop, &t))
      return std::nullopt;
  }
  if (!loop)
    return std::nullopt;
  for (const auto &[counter, value] : loop->step.update.rows()) {
    Condition isDone = Condition::zero(LinearExpr::variable(counter));
    if (value == LinearExpr::variable(counter) - 1 &&
        llvm::all_of(exits, [&](const Condition *exit) {
          return llvm::is_contained(exit->conjuncts(), isDone);
        }))
      return countDown(*loop, counter);
  }
  return std::nullopt;
}

std::vector<Condition> cprog::findZeroHelpers(const System &system) {
  std::vector<Condition> facts(system.states.size());
  for (auto [counter, range] :
       llvm::enumerate(boundsIn(system.init, system.dimension()))) {
    if (!system.counters[counter].isHelper || range != Interval::point(0))
      continue;
    Condition isZero = Condition::zero(LinearExpr::variable(counter));
    Graph keeping(system.states.size());
    std::vector<unsigned> spoilt;
    for (const Transition &t : system.transitions) {
      if (const LinearExpr *value = t.step.update.find(counter)) {
        if (!value->isZero())
          spoilt.push_back(t.to);
      } else if (!llvm::is_contained(t.step.guard.conjuncts(), isZero)) {
        keeping.addEdge(t.from, t.to);
      }
    }
    for (auto [known, mayDiffer] :
         llvm::zip(facts, keeping.reachableFrom(spoilt)))
      if (!mayDiffer)
        known = std::move(known) && isZero;
  }
  return facts;
}
