#include "cprog/Bridge/Bridge.h"
#include "cprog/Bridge/Trails.h"
#include "cprog/Transforms/Passes.h"

namespace cprog {
#define GEN_PASS_DEF_VASSSTARTTRAIL
#include "cprog/Transforms/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

static void startModel(vass::SystemOp op) {
  System system = readSystem(op);
  InvariantRecord first(system);
  for (const System::State &state : system.states)
    first.stateNamed(state.name);
  // That spares the search for the weakest condition there.
  if (system.graph().incoming(system.start).empty())
    first.exclude(system.states[system.start].name, !system.init);
  if (op->hasAttr(originMark))
    markOrigin(op, std::move(system));
  op->removeDiscardableAttr(invariantTrail);
  addToTrail(op, invariantTrail, first.system);
}

static void startCertificate(vass::SystemOp op) {
  auto trail = op->getAttrOfType<ArrayAttr>(invariantTrail);
  markOrigin(op, readSystem(op));
  if (!trail || trail.size() > 1) {
    op->removeDiscardableAttr(invariantTrail);
    addToTrail(op, invariantTrail, InvariantRecord({}).system);
  }
}

namespace {

struct StartTrailPass : cprog::impl::VASSStartTrailBase<StartTrailPass> {
  using Base::Base;

  void runOnOperation() override {
    (void)forEachSystem(getOperation(), [&](vass::SystemOp op) {
      (certify ? startCertificate : startModel)(op);
      return success();
    });
  }
};

} // namespace
