#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/ControlFlow.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"

namespace cprog {
#define GEN_PASS_DEF_CPROGTARGETDEADLOCK
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

namespace {

/// Follows each path from the head of a loop back to it.
class Rounds {
public:
  Rounds(const ControlFlow &flow, unsigned head)
      : flow(flow), head(head), leadsBack(flow.graph.reaching(head)) {}

  LogicalResult follow() {
    for (unsigned edge : flow.graph.outgoing(head))
      open.push_back({edge});
    size_t steps = 0;
    while (!open.empty()) {
      Path path = open.pop_back_val();
      const ControlFlow::Edge &edge = flow.edges[path.edge];
      unsigned node = flow.graph.target(path.edge);
      if (!leadsBack[node])
        continue;
      constexpr size_t mostSteps = 1'000'000;
      if (isa<HavocOp, SquareOp, MultiplyOp>(edge.op))
        return refuse(edge.op) << "a round has this statement";
      if (++path.length > flow.graph.numNodes())
        return refuse(edge.op) << "this is in a loop inside a round";
      if (++steps > mostSteps + flow.edges.size())
        return refuse(edge.op) << "a round has too many paths";
      Sequel sequel(path.step.update, inputs, edge.inputs);
      if (!isa<AssertOp>(edge.op))
        path.step.guard = path.step.guard && sequel.pullBack(edge.step.guard);
      sequel.append(path.step.update, edge.step.update);
      if (node == head)
        blocked.push_back(!path.step.guard);
      else
        for (unsigned next : flow.graph.outgoing(node))
          open.push_back({next, path.length, path.step});
    }
    return success();
  }

  static InFlightDiagnostic refuse(Operation *op) {
    return emitError(op->getLoc(), "a deadlock cannot be the target: ");
  }

  /// By path, that it cannot be taken.
  std::vector<Condition> blocked;
  Inputs inputs;

private:
  struct Path {
    unsigned edge, length = 0;
    GuardedUpdate step;
  };

  const ControlFlow &flow;
  unsigned head;
  std::vector<bool> leadsBack;
  SmallVector<Path, 0> open;
};

} // namespace

/// The last statement, if it repeats rounds.
static Operation *findLastLoop(ProgramOp program) {
  SmallVector<Operation *, 2> last;
  for (Operation &op : llvm::reverse(*program.getBody()))
    if (last.size() < 2 && !isa<CounterOp, InitOp, TargetOp>(op))
      last.push_back(&op);
  bool repeats =
      (!last.empty() && isa<LoopOp>(last[0])) ||
      (last.size() == 2 && isa<ChooseOp>(last[0]) && isa<LabelOp>(last[1]));
  return repeats ? last[0] : nullptr;
}

static LogicalResult targetDeadlock(ProgramOp program) {
  Operation *loop = findLastLoop(program);
  if (!loop)
    return Rounds::refuse(program) << "the program does not end in a 'loop'";
  ControlFlow flow(program);
  auto first = llvm::find_if(flow.edges, [&](const ControlFlow::Edge &edge) {
    return edge.op == loop;
  });
  Rounds rounds(flow, flow.graph.source(first - flow.edges.begin()));
  if (failed(rounds.follow()))
    return failure();
  for (TargetOp op : llvm::make_early_inc_range(program.getOps<TargetOp>()))
    op.erase();
  GuardedUpdate test{Condition::all(std::move(rounds.blocked))};
  tidyInputs(test, rounds.inputs);
  ProgramBuilder(program)
      .at(loop->getLoc())
      .with(std::move(rounds.inputs))
      .target(test.guard);
  return success();
}

namespace {

struct TargetDeadlockPass
    : cprog::impl::CProgTargetDeadlockBase<TargetDeadlockPass> {
  void runOnOperation() override {
    getOperation().walk([&](ProgramOp program) {
      if (failed(targetDeadlock(program)))
        signalPassFailure();
    });
  }
};

} // namespace
