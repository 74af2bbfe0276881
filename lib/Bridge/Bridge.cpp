#include "cprog/Bridge/Bridge.h"

#include "cprog/Bridge/Trails.h"
#include "cprog/Dialect/CProg/ControlFlow.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Dialect/VASS/SystemBuilder.h"

using namespace mlir;
using namespace cprog;

System cprog::readSystem(vass::SystemOp op) {
  System system;
  CounterTable table;
  DenseMap<Attribute, unsigned> states;
  std::vector<Condition> start(1);
  SmallVector<vass::TransitionOp, 0> transitions;
  vass::InitOp init;
  vass::TargetOp target;
  for (Operation &member : *op.getBody()) {
    if (auto transition = dyn_cast<vass::TransitionOp>(member)) {
      transitions.push_back(transition);
    } else if (auto counter = dyn_cast<vass::CounterOp>(member)) {
      unsigned number = table.add(counter);
      system.counters.push_back({counter.getName().str(), counter.getNatural(),
                                 placeOf(counter.getLoc()),
                                 isOfHelper(counter.getLoc())});
      if (counter.getNatural())
        start.push_back(Condition::nonNegative(LinearExpr::variable(number)));
    } else if (auto state = dyn_cast<vass::StateOp>(member)) {
      states[state.getSymNameAttr()] =
          system.addState(state.getSymName().str(), placeOf(state.getLoc()));
      system.states.back().part = partOf(state.getLoc());
    } else if (isa<vass::InitOp>(member)) {
      init = cast<vass::InitOp>(member);
    } else {
      target = cast<vass::TargetOp>(member);
    }
  }
  system.start = states[init.getStateAttr().getAttr()];
  system.end = states[target.getStateAttr().getAttr()];
  start[0] = table.read(init.getCondition().getValue(), init);
  system.init = Condition::all(std::move(start));
  system.target = table.read(target.getCondition().getValue(), target);
  system.transitions.reserve(transitions.size());
  for (vass::TransitionOp t : transitions) {
    GuardedUpdate step{table.read(t.getGuard().getValue(), t),
                       table.read(t.getUpdate().getValue(), t)};
    guardNaturals(step, [&](unsigned i) { return system.counters[i].natural; });
    system.transitions.push_back(
        {states[t.getFromAttr().getAttr()], states[t.getToAttr().getAttr()],
         std::move(step), ArrayRef<Choice>(t.getChoiceList()),
         placeOf(t.getLoc()), std::nullopt, isInProduct(t.getLoc()),
         table.readInputs(t.getInputs(), t)});
  }
  return system;
}

void cprog::writeSystem(const System &system, vass::SystemOp op) {
  op.getBodyRegion().getBlocks().clear();
  op->removeDiscardableAttr("vass.verdict");
  op->removeDiscardableAttr("vass.verdicts");
  op->removeDiscardableAttr("vass.class");
  op->removeDiscardableAttr("cprog.comparison");
  op->removeDiscardableAttr(invariantTrail);
  op->removeDiscardableAttr(originMark);
  auto locate = [&](Place place) { return locationOf(place, op.getLoc()); };
  vass::SystemBuilder builder(op);
  for (const System::Counter &counter : system.counters)
    builder.addCounter(counter.name, counter.natural,
                       counter.isHelper ? ofHelper(locate(counter.place))
                                        : locate(counter.place));
  for (const System::State &state : system.states)
    builder.addState(state.name, asPart(state.part, locate(state.place)));
  for (const Transition &t : system.transitions)
    builder.addTransition(
        t.from, t.to, t.step, t.choices,
        t.multiplies ? inProduct(locate(t.place)) : locate(t.place), t.inputs);
  builder.finish(system.start, system.init, system.end, system.target);
}

System cprog::mirrorProgram(ProgramOp program) {
  std::vector<Operation *> statements;
  return mirrorProgram(program, statements);
}

System cprog::mirrorProgram(ProgramOp program,
                            std::vector<Operation *> &statements) {
  ControlFlow flow(program);
  System system{.start = ControlFlow::start,
                .end = ControlFlow::end,
                .init = std::move(flow.declarations.init),
                .target = std::move(flow.declarations.target)};
  for (CounterOp counter : flow.declarations.counters)
    system.counters.push_back({counter.getName().str(), counter.getNatural()});
  system.states.resize(flow.graph.numNodes());
  system.transitions.reserve(flow.edges.size());
  for (auto [index, edge] : llvm::enumerate(flow.edges)) {
    statements.push_back(edge.op);
    system.transitions.push_back({.from = flow.graph.source(index),
                                  .to = flow.graph.target(index),
                                  .step = std::move(edge.step),
                                  .place = placeOf(edge.op->getLoc()),
                                  .product = edge.product,
                                  .inputs = std::move(edge.inputs),
                                  .asserts = isa<AssertOp>(edge.op)});
    if (edge.choice)
      system.transitions.back().choices.push_back(*edge.choice);
  }
  return system;
}

LogicalResult
cprog::forEachSystem(Operation *root,
                     function_ref<LogicalResult(vass::SystemOp)> visit) {
  return failure(root->walk<WalkOrder::PreOrder>([&](vass::SystemOp system) {
                       return failed(visit(system)) ? WalkResult::interrupt()
                                                    : WalkResult::skip();
                     })
                     .wasInterrupted());
}

void cprog::rewriteSystems(Operation *root,
                           function_ref<bool(System &)> change) {
  changeEachSystem(root, [&](vass::SystemOp op) {
    System system = readSystem(op);
    if (!change(system))
      return false;
    writeSystem(system, op);
    return true;
  });
}

bool cprog::changeEachSystem(Operation *root,
                             function_ref<bool(vass::SystemOp)> change) {
  bool isChanged = false;
  (void)forEachSystem(root, [&](vass::SystemOp op) {
    isChanged |= change(op);
    return success();
  });
  return isChanged;
}
