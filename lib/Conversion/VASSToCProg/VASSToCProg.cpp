#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Dialect/VASS/VASS.h"

namespace cprog {
#define GEN_PASS_DEF_CONVERTVASSTOCPROG
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

namespace {

class Raising {
public:
  /// Appends the program to `module`.
  Raising(vass::SystemOp system, ModuleOp module)
      : builder(module, system.getSymName(), system.getLoc()),
        init(*system.getOps<vass::InitOp>().begin()),
        target(*system.getOps<vass::TargetOp>().begin()) {
    for (vass::CounterOp counter : system.getOps<vass::CounterOp>()) {
      counters.add(counter);
      builder.at(counter.getLoc())
          .addCounter(counter.getName(), counter.getNatural());
    }
    addQuestion();
    DenseMap<Attribute, SmallVector<vass::TransitionOp>> leaving;
    for (vass::TransitionOp t : system.getOps<vass::TransitionOp>())
      leaving[t.getFromAttr().getAttr()].push_back(t);
    builder.at(init.getLoc()).jump(init.getState());
    for (vass::StateOp state : system.getOps<vass::StateOp>())
      addState(state, leaving[state.getSymNameAttr()]);
  }

  ProgramOp getProgram() const { return builder.getProgram(); }

private:
  void addQuestion() {
    // In a program, a counter that `init` does not mention would start at 0.
    builder.at(init.getLoc())
        .init(counters.read(init.getCondition().getValue(), init),
              llvm::to_vector(llvm::seq(counters.size())));
    builder.at(target.getLoc())
        .target(counters.read(target.getCondition().getValue(), target));
  }

  void addState(vass::StateOp state, ArrayRef<vass::TransitionOp> leaving) {
    auto addWay = [&](unsigned i) {
      if (i < leaving.size())
        addTransition(leaving[i]);
      else
        builder.at(state.getLoc()).halt();
    };
    size_t ways = leaving.size() + (state.getSymName() == target.getState());
    builder.at(state.getLoc()).label(state.getSymName());
    if (ways == 0)
      builder.assume(Condition::any({}));
    else if (ways == 1)
      addWay(0);
    else
      builder.choose(ways, addWay);
  }

  void addTransition(vass::TransitionOp t) {
    builder.at(t.getLoc());
    if (!t.getGuard().getValue().isTrue())
      builder.assume(counters.read(t.getGuard().getValue(), t));
    builder.update(counters.read(t.getUpdate().getValue(), t));
    builder.jump(t.getTo());
  }

  ProgramBuilder builder;
  CounterTable counters;
  vass::InitOp init;
  vass::TargetOp target;
};

struct ConvertVASSToCProgPass
    : cprog::impl::ConvertVASSToCProgBase<ConvertVASSToCProgPass> {
  void runOnOperation() override {
    getOperation().walk<WalkOrder::PreOrder>([&](vass::SystemOp system) {
      Raising(system, getOperation()).getProgram()->moveBefore(system);
      system.erase();
      return WalkResult::skip();
    });
  }
};

} // namespace
