#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"

namespace cprog {
#define GEN_PASS_DEF_CPROGRELAXNATURALS
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

static void relaxNaturals(ProgramOp program) {
  DenseSet<Value> constrained;
  for (InitOp init : program.getOps<InitOp>())
    constrained.insert_range(init.getCounters());
  bool hasTarget = asksForEnd(program);
  OpBuilder builder(program);
  auto isNatural = builder.getAttr<ConditionAttr>(
      Condition::nonNegative(LinearExpr::variable(0)));
  for (CounterOp counter : llvm::to_vector(program.getOps<CounterOp>())) {
    if (!counter.getNatural())
      continue;
    counter.setNatural(false);
    builder.setInsertionPointAfter(counter);
    ValueRange handle = counter->getResults();
    if (constrained.contains(counter))
      InitOp::create(builder, counter.getLoc(), handle, isNatural);
    if (hasTarget)
      TargetOp::create(builder, counter.getLoc(), handle, isNatural);
  }
}

namespace {

struct CProgRelaxNaturalsPass
    : cprog::impl::CProgRelaxNaturalsBase<CProgRelaxNaturalsPass> {
  void runOnOperation() override { getOperation().walk(relaxNaturals); }
};

} // namespace
