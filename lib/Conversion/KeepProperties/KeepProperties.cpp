#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Dialect/Common/Locations.h"

#include "llvm/ADT/StringSet.h"

namespace cprog {
#define GEN_PASS_DEF_CPROGKEEPPROPERTIES
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

static void keepProperties(ProgramOp program, const llvm::StringSet<> &asked,
                           const llvm::StringSet<> &assumed) {
  bool keepsTarget = asksForEnd(program) && asked.contains("target");
  program.walk([&](AssertOp op) {
    std::string name = placeOf(op.getLoc()).str();
    OpBuilder builder(op.getContext());
    builder.setInsertionPointAfter(op);
    if (assumed.contains(name))
      AssumeOp::create(builder, op.getLoc(), op.getCounters(),
                       op.getCondition());
    if (!asked.contains(name))
      op.erase();
  });
  if (keepsTarget)
    return;
  for (TargetOp op : llvm::make_early_inc_range(program.getOps<TargetOp>()))
    op.erase();
  if (asksForEnd(program))
    ProgramBuilder(program).target(Condition::constant(false));
}

namespace {

struct KeepPropertiesPass
    : cprog::impl::CProgKeepPropertiesBase<KeepPropertiesPass> {
  using Base::Base;

  void runOnOperation() override {
    llvm::StringSet<> askedSet(llvm::from_range, *asked);
    llvm::StringSet<> assumedSet(llvm::from_range, *assumed);
    getOperation().walk([&](ProgramOp program) {
      keepProperties(program, askedSet, assumedSet);
    });
  }
};

} // namespace
