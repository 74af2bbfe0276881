#include "CProgToStd/CProgToStd.h"

#include "Segments.h"

#include "cprog/Conversion/Passes.h"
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

static constexpr unsigned counterBits = 64;

/// A width in which the expression is exact on any 64-bit counters.
static uint64_t widthFor(const LinearExpr &expr) {
  Integer largest = abs(expr.constant);
  for (const Vector::Entry &term : expr.terms)
    largest += abs(term.value) * pow(Integer(2), counterBits - 1);
  return llvm::alignTo(largest.bits() + 1, counterBits);
}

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
    // LLVM takes minutes over much wider multiplications.
    constexpr uint64_t widest = 1024;
    auto check = [&](Operation *op,
                     const GuardedUpdate &step) -> LogicalResult {
      uint64_t width = 0;
      step.guard.forEachAtom([&](const Condition &atom) {
        width = std::max(width, widthFor(atom.expr()));
      });
      for (const Update::Row &row : step.update.rows())
        width = std::max(width, widthFor(row.value));
      if (width <= widest)
        return success();
      return emitError(op->getLoc(), "native code would need ")
             << width << " bits for these numbers; the limit is " << widest;
    };
    for (TargetOp target : program.getOps<TargetOp>())
      if (failed(check(target, {target.getCondition().getValue()})))
        return failure();
    return success(llvm::all_of(flow.edges, [&](const ControlFlow::Edge &edge) {
      return succeeded(check(edge.op, edge.step));
    }));
  }

  /// A run that enters a cycle without a choice can never end.
  void findIdleCycles() {
    Graph forced(flow.graph.numNodes());
    for (auto [index, edge] : llvm::enumerate(flow.edges))
      if (!edge.choice)
        forced.addEdge(flow.graph.source(index), flow.graph.target(index));
    Components components(forced);
    for (unsigned edge = 0; edge < forced.numEdges(); ++edge)
      if (components.together(forced.source(edge), forced.target(edge)))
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
    return arith::ConstantOp::create(
        builder, builder.getIntegerAttr(builder.getIntegerType(width),
                                        APInt(width, value.str(), 10)));
  }

  Value truth(bool value) {
    return arith::ConstantOp::create(builder, builder.getBoolAttr(value));
  }

  Value load(unsigned counter, unsigned width) {
    Value value = memref::LoadOp::create(
        builder, function.getArgument(0),
        ValueRange{arith::ConstantIndexOp::create(builder, counter)});
    return arith::ExtSIOp::create(builder, builder.getIntegerType(width),
                                  value);
  }

  Value evaluate(const LinearExpr &expr) {
    unsigned width = std::max<unsigned>(widthFor(expr), 2 * counterBits);
    Value sum = constant(expr.constant, width);
    for (const auto &[counter, factor] : expr.terms) {
      Value term = load(counter, width);
      if (factor != 1)
        term = arith::MulIOp::create(builder, term, constant(factor, width));
      sum = arith::AddIOp::create(builder, sum, term);
    }
    return sum;
  }

  Value test(const Condition &condition) {
    if (condition.isAtom()) {
      Value value = evaluate(condition.expr());
      Predicate predicate =
          condition.acceptsSign(0) ? Predicate::eq : Predicate::ne;
      if (condition.kind() == Condition::Kind::NonNegative)
        predicate = Predicate::sge;
      return arith::CmpIOp::create(
          builder, predicate, value,
          constant(0, value.getType().getIntOrFloatBitWidth()));
    }
    bool isAnd = condition.kind() == Condition::Kind::And;
    Value result = truth(isAnd);
    for (const Condition &part : condition.parts())
      result = isAnd ? Value(arith::AndIOp::create(builder, result, test(part)))
                     : Value(arith::OrIOp::create(builder, result, test(part)));
    return result;
  }

  void require(Value holds, CProgStatus otherwise) {
    Block *next = addBlock();
    cf::CondBranchOp::create(builder, holds, next, exitWith(otherwise));
    builder.setInsertionPointToEnd(next);
  }

  void assume(const Condition &condition) {
    if (!condition.isTrue())
      require(test(condition), CProgBlocked);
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

  void execute(unsigned index) {
    const ControlFlow::Edge &edge = flow.edges[index];
    SmallVector<std::pair<unsigned, Value>> results;
    assume(edge.step.guard);
    for (const auto &[counter, value] : edge.step.update.rows())
      results.emplace_back(counter, evaluate(value));
    if (edge.product) {
      auto [source, factor, destination] = *edge.product;
      assume(Condition::nonNegative(LinearExpr::variable(source)) &&
             Condition::nonNegative(LinearExpr::variable(factor)));
      unsigned width = 2 * counterBits;
      Value left = load(source, width), right = load(factor, width);
      Value product = arith::MulIOp::create(builder, left, right);
      Value zero = constant(0, width);
      results = {
          {source, zero},
          {factor, zero},
          {destination,
           arith::AddIOp::create(builder, product, load(destination, width))}};
    }
    store(results);
    cf::BranchOp::create(builder, blockOf(flow.graph.target(index)));
  }

  void choose(ArrayRef<unsigned> edges) {
    const ControlFlow::Edge &first = flow.edges[edges[0]];
    Value forced = constant(-1, 32);
    if (isa<IfOp, WhileOp>(first.op))
      forced = arith::ExtUIOp::create(builder, builder.getI32Type(),
                                      test(flow.edges[edges[1]].step.guard));
    auto call = func::CallIndirectOp::create(
        builder, function.getArgument(1),
        ValueRange{function.getArgument(2),
                   constant(static_cast<int64_t>(edges.size()), 32), forced,
                   constant(first.choice->at.line, 32),
                   constant(first.choice->at.column, 32)});
    SmallVector<Block *> branches;
    for (size_t i = 0; i < edges.size(); ++i)
      branches.push_back(addBlock());
    cf::SwitchOp::create(
        builder, call.getResult(0), exitWith(CProgStopped), ValueRange(),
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
      Value holds = test(flow.declarations.target);
      Block *reached = exitWith(CProgReached);
      cf::CondBranchOp::create(builder, holds, reached, exitWith(CProgMissed));
      return;
    }
    builder.setLoc(flow.edges[edges[0]].op->getLoc());
    if (flow.edges[edges[0]].choice)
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
  std::array<Block *, CProgStopped + 1> exits{};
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
