#include "cprog/System/ReduceNet.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Bridge/Trails.h"
#include "cprog/Transforms/Passes.h"

namespace cprog {
#define GEN_PASS_DEF_VASSREDUCENET
#include "cprog/Transforms/Passes.h.inc"
} // namespace cprog

using namespace cprog;

static bool reduceNetIn(vass::SystemOp op) {
  System system = readSystem(op);
  InvariantTracker tracker(op);
  Budget unlimited, budget(unlimited, 500 * unitsPerMillisecond);
  if (op.getReversed() || !reduceNet(system, tracker.addRecord(system), budget))
    return false;
  tracker.write(system);
  op->setDiscardableAttr(reducedMark, mlir::UnitAttr::get(op.getContext()));
  return true;
}

namespace {

struct ReduceNetPass : cprog::impl::VASSReduceNetBase<ReduceNetPass> {
  void runOnOperation() override {
    if (!changeEachSystem(getOperation(), reduceNetIn))
      markAllAnalysesPreserved();
  }
};

} // namespace
