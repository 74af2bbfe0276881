#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/CProg/Marks.h"

namespace cprog {
#define GEN_PASS_DEF_CPROGIDEALISE
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

/// A product becomes a loop, which no later pass takes for dead.
static void removeIdleUpdates(ProgramOp program) {
  llvm::DenseSet<Value> isRead;
  SmallVector<Value> open;
  auto note = [&](Operation *op) {
    for (Value counter : op->getOperands())
      if (isRead.insert(counter).second)
        open.push_back(counter);
  };
  auto writesRead = [&](UpdateOp op) {
    return llvm::any_of(
        op.getUpdate().getValue().rows(), [&](const Update::Row &row) {
          auto counter =
              op.getCounters()[row.counter].getDefiningOp<CounterOp>();
          return counter.getNatural() || isRead.contains(counter);
        });
  };
  program.walk([&](Operation *op) {
    auto update = dyn_cast<UpdateOp>(op);
    if (update ? writesRead(update) : !isa<HavocOp>(op))
      note(op);
  });
  while (!open.empty())
    for (Operation *user : open.pop_back_val().getUsers())
      if (auto update = dyn_cast<UpdateOp>(user); update && writesRead(update))
        note(user);
  program.walk([&](UpdateOp op) {
    if (!writesRead(op))
      op.erase();
  });
}

namespace {

struct IdealisePass : cprog::impl::CProgIdealiseBase<IdealisePass> {
  void runOnOperation() override {
    getOperation().walk([](Operation *op) {
      if ((isa<AssumeOp>(op) && op->hasAttr(marks::defined)) ||
          (isa<UpdateOp>(op) && op->hasAttr(marks::wrap)))
        op->erase();
    });
    getOperation().walk(removeIdleUpdates);
  }
};

} // namespace
