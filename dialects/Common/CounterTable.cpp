#include "cprog/Dialect/Common/CounterTable.h"

#include "llvm/ADT/DenseSet.h"

using namespace mlir;
using namespace cprog;

unsigned CounterTable::add(Value counter) {
  numbers[counter] = handles.size();
  handles.push_back(counter);
  return handles.size() - 1;
}

Inputs CounterTable::readInputs(ArrayRef<Input> local, Operation *op) const {
  Inputs inputs;
  for (const Input &input : local)
    inputs.push_back(
        input.map([&](const LinearExpr &expr) { return read(expr, op); }));
  return inputs;
}

CounterTable::Operands CounterTable::operandsFor(const Condition &guard,
                                                 const Update &update,
                                                 ArrayRef<unsigned> extra,
                                                 ArrayRef<Input> inputs) const {
  SmallVector<unsigned, 32> used(extra);
  auto note = [&](unsigned counter) { used.push_back(counter); };
  guard.forEachVariable(note);
  update.forEachVariable(note);
  for (const Input &input : inputs)
    input.forEachVariable(note);
  llvm::sort(used);
  used.erase(llvm::unique(used), used.end());
  used.erase(llvm::lower_bound(used, firstInput), used.end());
  auto position = [&](unsigned counter) -> unsigned {
    return isInput(counter) ? counter
                            : llvm::lower_bound(used, counter) - used.begin();
  };
  Operands operands{{}, guard.rename(position), update.rename(position)};
  for (const Input &input : inputs)
    operands.inputs.push_back(input.map(
        [&](const LinearExpr &expr) { return expr.rename(position); }));
  for (unsigned counter : used)
    operands.values.push_back(handles[counter]);
  return operands;
}

LogicalResult cprog::verifyCounterOperands(Operation *op, StringRef counterOp,
                                           const Condition &guard,
                                           const Update &update,
                                           ArrayRef<Input> inputs) {
  llvm::SmallDenseSet<Value, 16> seen;
  for (Value operand : op->getOperands()) {
    Operation *definition = operand.getDefiningOp();
    if (!definition || definition->getName().getStringRef() != counterOp)
      return op->emitOpError() << "needs operands from '" << counterOp << "'";
    if (!seen.insert(operand).second)
      return op->emitOpError("needs different counters");
  }
  bool inRange = true, isIntroduced = true;
  size_t introduced = 0;
  auto check = [&](unsigned n) {
    if (isInput(n))
      isIntroduced &= n - firstInput < introduced;
    else
      inRange &= n < op->getNumOperands();
  };
  for (const Input &input : inputs) {
    input.forEachVariable(check);
    ++introduced;
    if (input.kind == Input::Kind::Quotient &&
        (!input.right.isConstant() || input.divisor().sign() <= 0))
      return op->emitOpError("needs a positive constant as a divisor");
  }
  guard.forEachVariable(check);
  update.forEachVariable(check);
  if (!inRange)
    return op->emitOpError("uses more counters than it has operands");
  if (!isIntroduced)
    return op->emitOpError("reads an input that 'with' has not introduced");
  if (!update.isIdentity() && isInput(update.rows().back().counter))
    return op->emitOpError("cannot assign an input");
  return success();
}
