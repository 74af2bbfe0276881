#include "cprog/Dialect/Common/CounterTable.h"

#include "llvm/ADT/DenseSet.h"

using namespace mlir;
using namespace cprog;

unsigned CounterTable::add(Value counter) {
  numbers[counter] = handles.size();
  handles.push_back(counter);
  return handles.size() - 1;
}

CounterTable::Operands
CounterTable::operandsFor(const Condition &guard, const Update &update,
                          ArrayRef<unsigned> extra) const {
  SmallVector<unsigned, 32> used(extra);
  auto note = [&](unsigned counter) { used.push_back(counter); };
  guard.forEachVariable(note);
  update.forEachVariable(note);
  llvm::sort(used);
  used.erase(llvm::unique(used), used.end());
  auto position = [&](unsigned counter) -> unsigned {
    return llvm::lower_bound(used, counter) - used.begin();
  };
  Operands operands{{}, guard.rename(position), update.rename(position)};
  for (unsigned counter : used)
    operands.values.push_back(handles[counter]);
  return operands;
}

LogicalResult cprog::verifyCounterOperands(Operation *op, StringRef counterOp,
                                           const Condition &guard,
                                           const Update &update) {
  llvm::SmallDenseSet<Value, 16> seen;
  for (Value operand : op->getOperands()) {
    Operation *definition = operand.getDefiningOp();
    if (!definition || definition->getName().getStringRef() != counterOp)
      return op->emitOpError() << "needs operands from '" << counterOp << "'";
    if (!seen.insert(operand).second)
      return op->emitOpError("needs different counters");
  }
  bool inRange = true;
  auto check = [&](unsigned n) { inRange &= n < op->getNumOperands(); };
  guard.forEachVariable(check);
  update.forEachVariable(check);
  if (!inRange)
    return op->emitOpError("uses more counters than it has operands");
  return success();
}
