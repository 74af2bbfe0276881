#include "cprog/Bridge/Bridge.h"
#include "cprog/Bridge/Trails.h"
#include "cprog/Math/Interval.h"
#include "cprog/Transforms/Passes.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SetVector.h"

namespace cprog {
#define GEN_PASS_DEF_VASSCLEARDEAD
#include "cprog/Transforms/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

/// The counters that matter before the transition, given those that do after
/// it.
static BitVector neededBefore(const Transition &t, const BitVector &after) {
  BitVector live = after;
  auto mark = [&](unsigned variable) {
    if (!isInput(variable))
      live.set(variable);
  };
  for (const Update::Row &row : t.step.update.rows())
    live.reset(row.counter);
  for (const auto &[counter, value] : t.step.update.rows())
    if (after[counter])
      for (const Vector::Entry &term : value.terms)
        mark(term.index);
  t.step.guard.forEachVariable(mark);
  for (const Input &input : t.inputs)
    input.forEachVariable(mark);
  return live;
}

/// By state. At the start, also those that `init` does more than bound.
static std::vector<BitVector> findLiveByState(const System &system) {
  std::vector<BitVector> live(system.states.size(),
                              BitVector(system.dimension()));
  system.target.forEachVariable([&](unsigned v) { live[system.end].set(v); });
  for (const Condition &part : system.init.conjuncts())
    if (!part.isConvex() || part.expr().terms.size() > 1)
      part.forEachVariable([&](unsigned v) { live[system.start].set(v); });
  Graph graph = system.graph();
  SetVector<unsigned> open(llvm::from_range, llvm::seq(graph.numNodes()));
  while (!open.empty()) {
    unsigned state = open.pop_back_val();
    for (unsigned index : graph.incoming(state)) {
      const Transition &t = system.transitions[index];
      if (BitVector needed = neededBefore(t, live[state]);
          needed.test(live[t.from])) {
        live[t.from] |= needed;
        open.insert(t.from);
      }
    }
  }
  return live;
}

/// Returns whether that changed the system.
static bool clearDead(System &system, InvariantTracker &tracker) {
  std::vector<BitVector> live = findLiveByState(system);
  Components components(system.graph());
  // Only round a cycle can old values pile up.
  BitVector cleared(system.dimension());
  for (const Transition &t : system.transitions)
    if (components.together(t.from, t.to))
      cleared |= BitVector(live[t.to]).flip();
  if (cleared.none())
    return false;
  std::vector<Interval> start = boundsIn(system.init, system.dimension());
  std::vector<Update> clearings(live.size());
  for (auto [clearing, needed] : llvm::zip(clearings, live))
    for (unsigned counter : cleared.set_bits())
      if (!needed[counter])
        clearing.set(counter, start[counter].clamp(0));
  if (InvariantRecord *record = tracker.addRecord(system))
    for (auto [state, clearing] : llvm::zip(system.states, clearings))
      record->add(state.name, state.name, {{}, clearing});
  std::vector<Condition> init = {system.init};
  for (const auto &[counter, value] : clearings[system.start].rows())
    init.push_back(Condition::zero(LinearExpr::variable(counter) - value));
  system.init = Condition::all(std::move(init));
  for (Transition &t : system.transitions) {
    for (const auto &[counter, value] : clearings[t.to].rows())
      t.step.update.set(counter, live[t.from][counter]
                                     ? value
                                     : LinearExpr::variable(counter));
    tidyInputs(t.step, t.inputs, t.choices);
  }
  return true;
}

static bool clearDeadIn(vass::SystemOp op) {
  constexpr size_t mostArguments = 200'000;
  if (llvm::hasNItemsOrLess(op.getOps<vass::StateOp>(), 2) ||
      llvm::any_of(op.getOps<vass::CounterOp>(),
                   [](vass::CounterOp c) { return c.getNatural(); }))
    return false;
  System system = readSystem(op);
  InvariantTracker tracker(op);
  if (system.dimension() * system.transitions.size() > mostArguments ||
      !system.findGuardOnCycle() || !clearDead(system, tracker))
    return false;
  tracker.write(system);
  return true;
}

namespace {

struct ClearDeadPass : cprog::impl::VASSClearDeadBase<ClearDeadPass> {
  void runOnOperation() override {
    changeEachSystem(getOperation(), clearDeadIn);
  }
};

} // namespace
