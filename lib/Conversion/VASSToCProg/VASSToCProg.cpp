#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Dialect/VASS/VASS.h"

#include "llvm/ADT/StringSet.h"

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
      names.insert(counter.getName());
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
    GuardedUpdate test{counters.read(t.getGuard().getValue(), t)};
    GuardedUpdate change{{}, counters.read(t.getUpdate().getValue(), t)};
    Inputs inputs = counters.readInputs(t.getInputs(), t);
    for (unsigned k = storeInputs(inputs); k-- > 0;)
      change.update.set(counters.size() + k, 0);
    if (!test.guard.isTrue())
      with(test, inputs).assume(test.guard);
    with(change, inputs).update(change.update);
    builder.jump(t.getTo());
  }

  /// Leaves the step with the inputs that it reads.
  ProgramBuilder &with(GuardedUpdate &step, Inputs inputs) {
    tidyInputs(step, inputs);
    return builder.with(std::move(inputs));
  }

  /// Puts the free inputs into counters, and those that others read, whose text
  /// would otherwise be repeated. Returns how many counters that took.
  unsigned storeInputs(Inputs &inputs) {
    DenseSet<unsigned> read;
    for (const Input &input : inputs)
      input.forEachVariable([&](unsigned variable) { read.insert(variable); });
    unsigned stored = 0;
    for (auto [k, input] : llvm::enumerate(inputs)) {
      if (!input.isFree() && !read.contains(firstInput + k))
        continue;
      unsigned counter = counters.size() + stored++;
      if (counter == builder.numCounters())
        builder.addCounter(freshName(), /*natural=*/false, /*local=*/true);
      GuardedUpdate store{{}, Update({{counter, inputValue(k)}})};
      if (input.isFree())
        builder.havoc(counter);
      else
        with(store, ArrayRef(inputs).take_front(k + 1)).update(store.update);
      input = Input::quotient(LinearExpr::variable(counter), 1);
    }
    return stored;
  }

  std::string freshName() {
    std::string name = "input";
    while (!names.insert(name).second)
      name = "input_" + std::to_string(++suffix);
    return name;
  }

  ProgramBuilder builder;
  CounterTable counters;
  llvm::StringSet<> names;
  unsigned suffix = 0;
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
