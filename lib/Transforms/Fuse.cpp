#include "cprog/System/Fuse.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Bridge/Trails.h"
#include "cprog/Transforms/Passes.h"

namespace cprog {
#define GEN_PASS_DEF_VASSFUSE
#include "cprog/Transforms/Passes.h.inc"
} // namespace cprog

using namespace cprog;

static bool fuseIn(vass::SystemOp op) {
  // Large nets have only a start and an end, and need not be read.
  if (llvm::hasNItemsOrLess(op.getOps<vass::StateOp>(), 2))
    return false;
  System system = readSystem(op);
  InvariantTracker tracker(op);
  if (!fuse(system, tracker.addRecord(system)))
    return false;
  tracker.write(system);
  return true;
}

namespace {

struct FusePass : cprog::impl::VASSFuseBase<FusePass> {
  void runOnOperation() override {
    if (!changeEachSystem(getOperation(), fuseIn))
      markAllAnalysesPreserved();
  }
};

} // namespace
