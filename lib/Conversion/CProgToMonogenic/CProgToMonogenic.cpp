#include "CProgToMonogenic/Gadgets.h"
#include "CProgToVASS/CProgToVASS.h"
#include "Expansion.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Math/Lattice.h"
#include "cprog/Math/Monoid.h"

namespace cprog {
#define GEN_PASS_DEF_CONVERTCPROGTOMONOGENIC
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;
using Cursor = Gadgets::Cursor;

static InFlightDiagnostic refuse(Operation *op) {
  return emitError(op->getLoc(), "the program has no monogenic form: ");
}

static bool isInjective(const Update &matrix) {
  Budget unlimited;
  Lattice span;
  std::vector<unsigned> counters = countersOf(matrix);
  for (unsigned counter : counters)
    span.insert(matrix.valueOf(counter).terms, unlimited);
  return span.basis().size() == counters.size();
}

static bool isAlreadyMonogenic(const Declarations &declared,
                               const Segments &segments) {
  Numbering<Update> matrices;
  matrices.insert({});
  for (const Segments::Segment &segment : segments.segments) {
    if (segment.product || !segment.step.guard.isTrue())
      return false;
    matrices.insert(segment.step.update.matrix());
  }
  return matrices.size() <= 2 && !llvm::is_contained(declared.natural, true);
}

namespace {

/// Goes through the strongly connected components in order.
class Lowering {
public:
  Lowering(vass::SystemOp system, const Declarations &declared,
           const Segments &segments)
      : declared(declared), segments(segments), graph(segments.graph),
        components(graph), useful(graph.reaching(segments.end)),
        gadgets(system, declared), arrivals(components.members.size()) {
    llvm::DenseSet<unsigned> sites;
    for (auto [edge, segment] : llvm::enumerate(segments.segments)) {
      if (segment.product)
        hasOneSite = false;
      else if (isOnCycle(edge) && !segment.step.update.isTranslation())
        sites.insert(components.of[graph.source(edge)]);
    }
    hasOneSite &= sites.size() == 1;
  }

  LogicalResult run() {
    Cursor first = gadgets.start();
    if (!useful[segments.start]) {
      first.state = gadgets.addState();
      gadgets.finish(first);
      return success();
    }
    arrivals[components.of[segments.start]].emplace_back(segments.start, first);
    for (unsigned c = 0; c < arrivals.size(); ++c)
      if (!arrivals[c].empty() && failed(lowerComponent(c)))
        return failure();
    return success();
  }

private:
  bool isOnCycle(unsigned edge) const {
    return components.together(graph.source(edge), graph.target(edge));
  }

  static LogicalResult checkNotLossy(const Cursor &cursor, Operation *op) {
    if (!cursor.lossy)
      return success();
    InFlightDiagnostic error = refuse(op) << "this needs the shared matrix";
    error.attachNote(cursor.lossy->getLoc())
        << "which would then erase the counters of this loop again";
    return error;
  }

  /// Brings all arrivals to the same cells, with fresh ones for `block`.
  Cursor join(unsigned c, ArrayRef<unsigned> block) {
    Cursor common = arrivals[c][0].second;
    for (unsigned counter = 0; counter < common.cells.size(); ++counter) {
      if (!llvm::binary_search(block, counter) &&
          llvm::all_of(arrivals[c], [&](auto &arrival) {
            return arrival.second.cells[counter] == common.cells[counter];
          }))
        continue;
      unsigned cell = gadgets.addCellFor(counter);
      common.cells[counter] = cell;
      for (auto &[node, cursor] : arrivals[c])
        gadgets.relocate(cursor, counter, cell);
    }
    for (auto &[node, cursor] : arrivals[c])
      common.lossy = cursor.lossy ? cursor.lossy : common.lossy;
    return common;
  }

  /// The one step with a matrix among the edges, or null.
  FailureOr<const Segments::Segment *> findMatrix(ArrayRef<unsigned> edges) {
    const Segments::Segment *first = nullptr;
    for (unsigned edge : edges) {
      const Segments::Segment &segment = segments.segments[edge];
      if (segment.product)
        return refuse(segment.op) << "this product is inside a cycle";
      if (!segment.step.guard.isTrue())
        return refuse(segment.op)
               << "this statement is inside a cycle and can "
                  "block, so its test cannot move to the end";
      if (segment.step.update.isTranslation())
        continue;
      if (first &&
          first->step.update.matrix() != segment.step.update.matrix()) {
        InFlightDiagnostic error = refuse(segment.op)
                                   << "this is a second matrix in one cycle";
        error.attachNote(first->op->getLoc()) << "the first is here";
        return error;
      }
      first = &segment;
    }
    return first;
  }

  LogicalResult lowerComponent(unsigned c) {
    ArrayRef<unsigned> nodes = components.members[c];
    std::vector<unsigned> inside, bridges, block;
    for (unsigned node : nodes)
      for (unsigned edge : graph.outgoing(node))
        if (useful[graph.target(edge)])
          (isOnCycle(edge) ? inside : bridges).push_back(edge);
    FailureOr<const Segments::Segment *> site = findMatrix(inside);
    if (failed(site))
      return failure();
    if (*site && !hasOneSite)
      block = countersOf((*site)->step.update.matrix());
    if (Operation *head = segments.heads[nodes[0]])
      gadgets.at(head);
    Cursor common = join(c, block);
    if (*site && failed(checkNotLossy(common, (*site)->op)))
      return failure();
    if (*site && !isInjective((*site)->step.update.matrix()))
      common.lossy = (*site)->op;
    DenseMap<unsigned, unsigned> states;
    bool isPlain = inside.empty() && arrivals[c].size() == 1;
    for (unsigned node : nodes)
      states[node] = isPlain ? arrivals[c][0].second.state : gadgets.addState();
    for (auto &[node, cursor] : std::exchange(arrivals[c], {}))
      if (!isPlain)
        gadgets.connect(cursor.state, states[node]);
    for (unsigned edge : inside) {
      const Segments::Segment &segment = segments.segments[edge];
      gadgets.at(segment.op);
      gadgets.connect(states[graph.source(edge)], states[graph.target(edge)],
                      segment.step.update.rename([&](unsigned counter) {
                        return gadgets.cellOf(common, counter);
                      }),
                      segment.choices);
    }
    if (nodes[0] == segments.end) {
      common.state = states[segments.end];
      gadgets.finish(common);
    }
    for (unsigned edge : bridges) {
      Cursor cursor = common;
      cursor.state = states[graph.source(edge)];
      if (failed(lowerBridge(cursor, segments.segments[edge], block)))
        return failure();
      unsigned next = graph.target(edge);
      arrivals[components.of[next]].emplace_back(next, std::move(cursor));
    }
    return success();
  }

  LogicalResult lowerBridge(Cursor &cursor, const Segments::Segment &segment,
                            ArrayRef<unsigned> block) {
    gadgets.at(segment.op);
    if (!segment.choices.empty())
      gadgets.step(cursor, {}, segment.choices);
    for (unsigned counter : block)
      gadgets.relocate(cursor, counter, gadgets.addCellFor(counter));
    if (segment.product) {
      gadgets.multiply(cursor, *segment.product);
      return checkNotLossy(cursor, segment.op);
    }
    const auto &[guard, update] = segment.step;
    if (!isa<TransferOp, RemoveOp, ScaleOp>(segment.op)) {
      gadgets.assume(cursor, guard);
      gadgets.assign(cursor, update);
      return success();
    }
    unsigned source = declared.table.numberOf(segment.op->getOperand(0));
    unsigned destination = declared.table.numberOf(segment.op->getOperand(1));
    // The loop itself blocks on a negative source.
    Condition byLoop = Condition::nonNegative(LinearExpr::variable(source));
    for (const Condition &part : guard.conjuncts())
      if (part != byLoop)
        gadgets.assume(cursor, part);
    gadgets.transfer(cursor, source, update.valueOf(destination).terms[source],
                     destination);
    return success();
  }

  const Declarations &declared;
  const Segments &segments;
  const Graph &graph;
  Components components;
  std::vector<bool> useful;
  Gadgets gadgets;
  /// By component, the nodes where paths come in.
  std::vector<std::vector<std::pair<unsigned, Cursor>>> arrivals;
  /// With a single use of the matrix, its counters need no block of their own.
  bool hasOneSite = true;
};

struct ConvertCProgToMonogenicPass
    : cprog::impl::ConvertCProgToMonogenicBase<ConvertCProgToMonogenicPass> {
  static LogicalResult lower(ProgramOp program) {
    Expansion expansion(program);
    expansion.expandAssertions();
    expansion.expandProducts(/*signedFactor=*/false);
    expansion.expandInputs();
    const ControlFlow &flow = expansion.flow;
    if (Segments whole(flow); isAlreadyMonogenic(flow.declarations, whole)) {
      lowerToVASS(program, flow.declarations, whole);
      return success();
    }
    Components components(flow.graph);
    Segments segments(flow, [&](unsigned edge) {
      return !components.together(flow.graph.source(edge),
                                  flow.graph.target(edge));
    });
    vass::SystemOp system = createSystemFor(program);
    if (succeeded(Lowering(system, flow.declarations, segments).run()))
      return success();
    system.erase();
    return failure();
  }

  void runOnOperation() override {
    if (failed(replacePrograms(getOperation(), lower)))
      signalPassFailure();
  }
};

} // namespace
