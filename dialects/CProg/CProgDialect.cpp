#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/Common/Syntax.h"

#include "mlir/IR/DialectImplementation.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace cprog;

#include "cprog/Dialect/CProg/CProgDialect.cpp.inc"

#define GET_TYPEDEF_CLASSES
#include "cprog/Dialect/CProg/CProgTypes.cpp.inc"

#define GET_ATTRDEF_CLASSES
#include "cprog/Dialect/CProg/CProgAttrs.cpp.inc"

void CProgDialect::initialize() {
  addTypes<CounterType>();
  addAttributes<ConditionAttr, UpdateAttr>();
  addOperations<
#define GET_OP_LIST
#include "cprog/Dialect/CProg/CProgOps.cpp.inc"
      >();
}

bool cprog::asksForEnd(ProgramOp program) {
  return !program.getOps<TargetOp>().empty() || !hasAssertions(program);
}

/// Returns the conjuncts without inputs, and adds a test for the others.
static Condition affinePart(Condition condition, Operation *op,
                            std::vector<Declarations::Test> &tests) {
  if (!readsInput(condition))
    return condition;
  std::vector<Condition> affine, others;
  for (const Condition &part : condition.conjuncts())
    (readsInput(part) ? others : affine).push_back(part);
  tests.push_back({op, Condition::all(std::move(others))});
  return Condition::all(std::move(affine));
}

Declarations::Declarations(ProgramOp program) {
  for (CounterOp counter : program.getOps<CounterOp>()) {
    table.add(counter);
    counters.push_back(counter);
    natural.push_back(counter.getNatural());
  }
  std::vector<Condition> starts, ends;
  std::vector<bool> mentioned(counters.size());
  for (InitOp op : program.getOps<InitOp>()) {
    starts.push_back(affinePart(conditionOf(op), op, initTests));
    for (Value counter : op.getCounters())
      mentioned[table.numberOf(counter)] = true;
  }
  for (unsigned i = 0; i < counters.size(); ++i) {
    if (!mentioned[i])
      starts.push_back(Condition::zero(LinearExpr::variable(i)));
    else if (natural[i])
      starts.push_back(Condition::nonNegative(LinearExpr::variable(i)));
  }
  for (TargetOp op : program.getOps<TargetOp>())
    ends.push_back(affinePart(conditionOf(op), op, targetTests));
  if (ends.empty())
    ends.push_back(Condition::constant(asksForEnd(program)));
  init = Condition::all(std::move(starts));
  target = Condition::all(std::move(ends));
}

Inputs Declarations::inputsOf(Operation *op) const {
  return table.readInputs(
      TypeSwitch<Operation *, ArrayRef<Input>>(op)
          .Case([](UpdateOp update) { return update.getUpdate().getInputs(); })
          .Case<AssumeOp, AssertOp, IfOp, WhileOp, InitOp, TargetOp>(
              [](auto test) { return test.getCondition().getInputs(); })
          .Default(ArrayRef<Input>()),
      op);
}

std::optional<GuardedUpdate> Declarations::stepOf(Operation *op) const {
  auto move = [&](auto op, const Integer &factor) {
    unsigned source = table.numberOf(op.getSource());
    unsigned destination = table.numberOf(op.getDestination());
    LinearExpr amount = LinearExpr::variable(source);
    return GuardedUpdate{
        Condition::nonNegative(amount),
        Update({{source, 0},
                {destination,
                 LinearExpr::variable(destination) + amount * factor}})};
  };
  return TypeSwitch<Operation *, std::optional<GuardedUpdate>>(op)
      .Case([&](UpdateOp update) {
        return GuardedUpdate{{}, table.read(update.getUpdate().getValue(), op)};
      })
      .Case<AssumeOp, AssertOp>(
          [&](auto test) { return GuardedUpdate{conditionOf(test)}; })
      .Case([&](ZeroOp zero) {
        std::vector<Condition> tests;
        for (Value counter : zero.getCounters())
          tests.push_back(
              Condition::zero(LinearExpr::variable(table.numberOf(counter))));
        return GuardedUpdate{Condition::all(std::move(tests))};
      })
      .Case([&](TransferOp transfer) { return move(transfer, 1); })
      .Case([&](RemoveOp remove) { return move(remove, -1); })
      .Case([&](ScaleOp scale) { return move(scale, scale.getFactorValue()); })
      .Default(std::nullopt);
}
