#include "cprog/Dialect/VASS/SystemBuilder.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::vass;

SystemBuilder::SystemBuilder(SystemOp system)
    : system(system), builder(system.getContext()) {
  if (system.getBodyRegion().empty())
    system.getBodyRegion().emplaceBlock();
  // A new counter must not pass for one that a witness still has to name.
  if (DictionaryAttr removed = system.getRemovedAttr())
    for (NamedAttribute entry : removed)
      counterNames.try_emplace(entry.getName(), 0);
}

StringAttr SystemBuilder::freshName(llvm::StringMap<unsigned> &taken,
                                    StringRef name) {
  std::string fresh = name.str();
  while (!taken.try_emplace(fresh, 0).second)
    fresh = (name + "." + Twine(++taken[name])).str();
  return builder.getStringAttr(fresh);
}

unsigned SystemBuilder::addCounter(StringRef name, bool natural, Location at) {
  builder.setInsertionPointToEnd(system.getBody());
  return counters.add(
      CounterOp::create(builder, at, builder.getType<CounterType>(),
                        freshName(counterNames, name),
                        natural ? builder.getUnitAttr() : UnitAttr()));
}

unsigned SystemBuilder::addState(StringRef name, Location at) {
  builder.setInsertionPointToEnd(&stateBlock);
  StringAttr fresh = freshName(stateNames, name.empty() ? "state" : name);
  StateOp::create(builder, at, fresh);
  states.push_back(FlatSymbolRefAttr::get(fresh));
  return states.size() - 1;
}

void SystemBuilder::addTransition(unsigned from, unsigned to,
                                  const GuardedUpdate &step,
                                  ArrayRef<Choice> choices, Location at,
                                  ArrayRef<Input> inputs) {
  MLIRContext *context = builder.getContext();
  CounterTable::Operands operands =
      counters.operandsFor(step.guard, step.update, {}, inputs);
  builder.setInsertionPointToEnd(&transitionBlock);
  TransitionOp::create(builder, at, states[from], states[to], operands.values,
                       ConditionAttr::get(context, std::move(operands.guard),
                                          std::move(operands.inputs)),
                       UpdateAttr::get(context, operands.update),
                       TransitionOp::encodeChoices(context, choices));
}

void SystemBuilder::finish(unsigned start, const Condition &init, unsigned end,
                           const Condition &target) {
  Block *body = system.getBody();
  body->getOperations().splice(body->end(), stateBlock.getOperations());
  builder.setInsertionPointToEnd(body);
  CounterTable::Operands first = counters.operandsFor(init);
  InitOp::create(builder, system.getLoc(), states[start], first.values,
                 builder.getAttr<ConditionAttr>(std::move(first.guard)));
  CounterTable::Operands last = counters.operandsFor(target);
  TargetOp::create(builder, system.getLoc(), states[end], last.values,
                   builder.getAttr<ConditionAttr>(std::move(last.guard)));
  body->getOperations().splice(body->end(), transitionBlock.getOperations());
}
