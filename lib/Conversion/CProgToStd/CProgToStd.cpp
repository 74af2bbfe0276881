#include "CProgToStd/CProgToStd.h"

#include "CProgToStd/ExactArithmetic.h"
#include "Segments.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Runtime.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

namespace cprog {
#define GEN_PASS_DEF_CONVERTCPROGTOSTD
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;
using Predicate = arith::CmpIPredicate;

FailureOr<std::string> cprog::functionNameFor(ProgramOp program) {
  std::string name = ("cprog_" + program.getSymName()).str();
  if (SymbolTable::lookupNearestSymbolFrom(
          program->getParentOp(), StringAttr::get(program.getContext(), name)))
    return emitError(program.getLoc(), "the symbol '") << name << "' is taken";
  return name;
}

namespace {

/// One block per node of the control flow.
class FunctionBuilder {
public:
  explicit FunctionBuilder(ProgramOp program)
      : program(program), flow(program), builder(program.getLoc(), program) {}

  LogicalResult build() {
    FailureOr<std::string> name = functionNameFor(program);
    if (failed(name) || failed(checkWidths()))
      return failure();
    Type i32 = builder.getI32Type(), i64 = builder.getI64Type();
    auto size = static_cast<int64_t>(flow.declarations.counters.size());
    function = func::FuncOp::create(
        builder, *name,
        builder.getFunctionType(
            {MemRefType::get({std::max<int64_t>(size, 1)}, i64),
             builder.getFunctionType({i64, i32, i32, i32, i32}, i32), i64},
            i32));
    builder.setInsertionPointToEnd(function.addEntryBlock());
    findIdleCycles();
    cf::BranchOp::create(builder, blockOf(ControlFlow::start));
    for (size_t i = 0; i < pending.size(); ++i)
      fill(pending[i]);
    return success();
  }

private:
  LogicalResult checkWidths() {
    for (TargetOp target : program.getOps<TargetOp>())
      if (failed(checkWidth(target, {target.getCondition().getValue()},
                            target.getCondition().getInputs())))
        return failure();
    return success(llvm::all_of(flow.edges, [&](const ControlFlow::Edge &edge) {
      return isa<InitOp>(edge.op) ||
             succeeded(checkWidth(edge.op, edge.step, edge.inputs));
    }));
  }

  /// A run that enters a cycle without a choice can end only in an assertion.
  void findIdleCycles() {
    Graph forced(flow.graph.numNodes());
    for (auto [index, edge] : llvm::enumerate(flow.edges))
      if (!edge.choice)
        forced.addEdge(flow.graph.source(index), flow.graph.target(index));
    Components components(forced);
    DenseSet<unsigned> mayEnd;
    for (auto [index, edge] : llvm::enumerate(flow.edges)) {
      unsigned node = flow.graph.source(index);
      if (isa<AssertOp>(edge.op) &&
          components.together(node, flow.graph.target(index))) {
        mayEnd.insert(components.of[node]);
        reported.insert(edge.op);
      }
    }
    for (unsigned edge = 0; edge < forced.numEdges(); ++edge)
      if (components.together(forced.source(edge), forced.target(edge)) &&
          !mayEnd.contains(components.of[forced.source(edge)]))
        blocks[forced.source(edge)] = exitWith(CProgBlocked);
  }

  Block *addBlock() { return &function.getBody().emplaceBlock(); }

  Block *blockOf(unsigned node) {
    Block *&block = blocks[node];
    if (!block) {
      block = addBlock();
      pending.push_back(node);
    }
    return block;
  }

  Block *exitWith(CProgStatus status) {
    if (!exits[status]) {
      OpBuilder::InsertionGuard restore(builder);
      builder.setInsertionPointToEnd(exits[status] = addBlock());
      func::ReturnOp::create(builder, constant(status, 32));
    }
    return exits[status];
  }

  Value constant(const Integer &value, unsigned width) {
    return constantOf(builder, value, width);
  }

  ExactArithmetic arithmetic(ArrayRef<Input> inputs = {}) {
    return {builder, function.getArgument(0), inputs};
  }

  void require(Value holds, CProgStatus otherwise) {
    Block *next = addBlock();
    cf::CondBranchOp::create(builder, holds, next, exitWith(otherwise));
    builder.setInsertionPointToEnd(next);
  }

  Value ask(int64_t alternatives, Value forced, Operation *op) {
    Place at = placeOf(op->getLoc());
    return func::CallIndirectOp::create(
               builder, function.getArgument(1),
               ValueRange{function.getArgument(2), constant(alternatives, 32),
                          forced, constant(at.line, 32),
                          constant(at.column, 32)})
        .getResult(0);
  }

  /// Stops unless the callback says to go on.
  void request(CProgRequest what, unsigned forced, Operation *op) {
    Value answer = ask(what, constant(forced, 32), op);
    require(
        arith::CmpIOp::create(builder, Predicate::eq, answer, constant(0, 32)),
        CProgStopped);
  }

  void checkAssertion(Value holds, Operation *op) {
    Block *next = addBlock(), *fails = addBlock();
    cf::CondBranchOp::create(builder, holds, next, fails);
    builder.setInsertionPointToEnd(fails);
    ask(CProgAssertion, constant(0, 32), op);
    cf::BranchOp::create(builder, exitWith(CProgFailed));
    builder.setInsertionPointToEnd(next);
    if (reported.contains(op))
      request(CProgAssertion, 1, op);
  }

  void havoc(const ControlFlow::Edge &edge) {
    unsigned counter = edge.step.update.rows()[0].counter;
    request(CProgHavoc, counter, edge.op);
    if (flow.declarations.natural[counter])
      require(arithmetic().test(
                  Condition::nonNegative(LinearExpr::variable(counter))),
              CProgBlocked);
  }

  /// Stores all the values, or none if one does not fit.
  void store(MutableArrayRef<std::pair<unsigned, Value>> results) {
    for (auto &[counter, value] : results) {
      Value narrow =
          arith::TruncIOp::create(builder, builder.getI64Type(), value);
      Value wide = arith::ExtSIOp::create(builder, value.getType(), narrow);
      require(arith::CmpIOp::create(builder, Predicate::eq, wide, value),
              CProgOverflow);
      value = narrow;
    }
    for (auto [counter, value] : results)
      memref::StoreOp::create(
          builder, value, function.getArgument(0),
          ValueRange{arith::ConstantIndexOp::create(builder, counter)});
  }

  void execute(const ControlFlow::Edge &edge) {
    ExactArithmetic exact = arithmetic(edge.inputs);
    if (isa<AssertOp>(edge.op))
      return checkAssertion(exact.test(edge.step.guard), edge.op);
    if (!edge.step.guard.isTrue())
      require(exact.test(edge.step.guard),
              isa<TargetOp>(edge.op) ? CProgMissed : CProgBlocked);
    SmallVector<std::pair<unsigned, Value>> results;
    for (const auto &[counter, value] : edge.step.update.rows())
      results.emplace_back(counter, exact.evaluate(value));
    store(results);
  }

  static ControlFlow::Edge spellOut(Operation *op, const Product &product) {
    auto [step, inputs] = asStep(product);
    return {.op = op, .step = std::move(step), .inputs = std::move(inputs)};
  }

  void execute(unsigned index) {
    const ControlFlow::Edge &edge = flow.edges[index];
    if (isa<HavocOp>(edge.op))
      havoc(edge);
    else if (edge.product)
      execute(spellOut(edge.op, *edge.product));
    // The start values are the caller's business.
    else if (!isa<InitOp>(edge.op))
      execute(edge);
    cf::BranchOp::create(builder, blockOf(flow.graph.target(index)));
  }

  void choose(ArrayRef<unsigned> edges) {
    Operation *op = flow.edges[edges[0]].op;
    Value forced = constant(-1, 32);
    if (isa<IfOp, WhileOp>(op)) {
      const ControlFlow::Edge &second = flow.edges[edges[1]];
      Value holds = arithmetic(second.inputs).test(second.step.guard);
      forced = arith::ExtUIOp::create(builder, builder.getI32Type(), holds);
    }
    Value answer = ask(static_cast<int64_t>(edges.size()), forced, op);
    SmallVector<Block *> branches;
    for (size_t i = 0; i < edges.size(); ++i)
      branches.push_back(addBlock());
    cf::SwitchOp::create(
        builder, answer, exitWith(CProgStopped), ValueRange(),
        llvm::to_vector(llvm::seq(static_cast<int32_t>(edges.size()))),
        branches, SmallVector<ValueRange>(edges.size()));
    for (auto [edge, branch] : llvm::zip(edges, branches)) {
      builder.setInsertionPointToEnd(branch);
      execute(edge);
    }
  }

  void fill(unsigned node) {
    builder.setInsertionPointToEnd(blocks[node]);
    ArrayRef<unsigned> edges = flow.graph.outgoing(node);
    if (edges.empty()) {
      Value holds = arithmetic().test(flow.declarations.target);
      Block *reached = exitWith(CProgReached);
      cf::CondBranchOp::create(builder, holds, reached, exitWith(CProgMissed));
      return;
    }
    builder.setLoc(flow.edges[edges[0]].op->getLoc());
    if (const ControlFlow::Edge &first = flow.edges[edges[0]];
        first.choice && !isa<HavocOp>(first.op))
      choose(edges);
    else
      execute(edges[0]);
  }

  ProgramOp program;
  ControlFlow flow;
  ImplicitLocOpBuilder builder;
  func::FuncOp function;
  DenseMap<unsigned, Block *> blocks;
  std::vector<unsigned> pending;
  std::array<Block *, CProgFailed + 1> exits{};
  /// The assertions in a cycle without a choice.
  DenseSet<Operation *> reported;
};

struct ConvertCProgToStdPass
    : cprog::impl::ConvertCProgToStdBase<ConvertCProgToStdPass> {
  void runOnOperation() override {
    if (failed(replacePrograms(getOperation(), [](ProgramOp program) {
          return FunctionBuilder(program).build();
        })))
      signalPassFailure();
  }
};

} // namespace
