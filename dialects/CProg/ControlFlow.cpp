#include "cprog/Dialect/CProg/ControlFlow.h"

#include "cprog/Dialect/Common/Locations.h"

#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace cprog;

namespace {

/// Wires each statement between the node before it and the node after it.
class Wiring {
public:
  explicit Wiring(ControlFlow &flow) : flow(flow) {}

  /// Returns the node from which `block` runs and then goes on at `after`.
  unsigned wire(Block &block, unsigned after) {
    for (Operation &op : llvm::reverse(block))
      after = wire(&op, after);
    return after;
  }

  unsigned wire(ArrayRef<Declarations::Test> tests, unsigned after) {
    for (const auto &[op, condition] : llvm::reverse(tests))
      after = before(after, {op, {condition}});
    return after;
  }

  /// Where `halt` leads.
  unsigned finish = ControlFlow::end;

  void connect(unsigned from, unsigned to, ControlFlow::Edge edge) {
    if (edge.inputs.empty()) {
      edge.inputs = flow.declarations.inputsOf(edge.op);
      tidyInputs(edge.step, edge.inputs);
    }
    guardNaturals(edge.step, [&](unsigned counter) {
      return flow.declarations.natural[counter];
    });
    flow.graph.addEdge(from, to);
    flow.edges.push_back(std::move(edge));
  }

private:
  unsigned before(unsigned after, ControlFlow::Edge edge) {
    unsigned node = flow.graph.addNode();
    connect(node, after, std::move(edge));
    return node;
  }

  void addAlternative(Operation *op, unsigned from, unsigned to,
                      Condition guard = {}) {
    Choice choice{static_cast<unsigned>(flow.graph.outgoing(from).size()),
                  placeOf(op->getLoc())};
    connect(from, to, {op, {std::move(guard)}, choice});
  }

  unsigned nodeOf(Attribute label) {
    auto [entry, isNew] = labels.try_emplace(label, 0);
    if (isNew)
      entry->second = flow.graph.addNode();
    return entry->second;
  }

  unsigned wireLoop(Operation *op, unsigned after, const Condition &leave,
                    const Condition &enter) {
    unsigned head = flow.graph.addNode();
    addAlternative(op, head, after, leave);
    llvm::SaveAndRestore inLoop(innermost, {head, after});
    addAlternative(op, head, wire(op->getRegion(0).front(), head), enter);
    return head;
  }

  unsigned wireHavoc(HavocOp op, unsigned after) {
    for (Value counter : llvm::reverse(op.getCounters())) {
      Update update(
          {{flow.declarations.table.numberOf(counter), inputValue(0)}});
      after = before(after, {.op = op,
                             .step = {{}, std::move(update)},
                             .choice = Choice{0, placeOf(op.getLoc()),
                                              Choice::Kind::Input},
                             .inputs = {Input()}});
    }
    return after;
  }

  unsigned wireBranches(Operation *op, unsigned after,
                        ArrayRef<Condition> guards = {}) {
    unsigned fork = flow.graph.addNode();
    for (auto [i, branch] : llvm::enumerate(op->getRegions()))
      addAlternative(op, fork, wire(branch.front(), after),
                     guards.empty() ? Condition() : guards[i]);
    return fork;
  }

  unsigned wire(Operation *op, unsigned after) {
    const Declarations &declared = flow.declarations;
    auto product = [&](Value source, Value factor, Value destination) {
      const CounterTable &table = declared.table;
      return before(after, {.op = op,
                            .product = Product{table.numberOf(source),
                                               table.numberOf(factor),
                                               table.numberOf(destination)}});
    };
    return TypeSwitch<Operation *, unsigned>(op)
        .Case([&](LoopOp) { return wireLoop(op, after, {}, {}); })
        .Case([&](WhileOp loop) {
          Condition test = declared.conditionOf(loop);
          return wireLoop(op, after, !test, test);
        })
        .Case([&](ChooseOp) { return wireBranches(op, after); })
        .Case([&](IfOp branch) {
          Condition test = declared.conditionOf(branch);
          return wireBranches(op, after, {test, !test});
        })
        .Case([&](LabelOp label) {
          unsigned node = nodeOf(label.getNameAttr());
          connect(node, after, {op});
          return node;
        })
        .Case([&](GotoOp jump) {
          if (jump.getLabels().size() == 1)
            return nodeOf(jump.getLabels()[0]);
          unsigned fork = flow.graph.addNode();
          for (Attribute label : jump.getLabels())
            addAlternative(op, fork, nodeOf(label));
          return fork;
        })
        .Case([&](HaltOp) { return finish; })
        .Case([&](BreakOp) { return innermost.exit; })
        .Case([&](ContinueOp) { return innermost.head; })
        .Case([&](HavocOp havoc) { return wireHavoc(havoc, after); })
        .Case([&](SquareOp square) {
          return product(square.getSource(), square.getSource(),
                         square.getDestination());
        })
        .Case([&](MultiplyOp multiply) {
          return product(multiply.getSource(), multiply.getFactor(),
                         multiply.getDestination());
        })
        .Default([&](Operation *) {
          std::optional<GuardedUpdate> step = declared.stepOf(op);
          return step ? before(after, {op, std::move(*step)}) : after;
        });
  }

  ControlFlow &flow;
  DenseMap<Attribute, unsigned> labels;
  struct Loop {
    unsigned head, exit;
  } innermost{};
};

} // namespace

ControlFlow::ControlFlow(ProgramOp program) : declarations(program), graph(2) {
  size_t statements = 0;
  program.walk([&](Operation *op) {
    statements += isa<CounterOp>(op) ? 0 : 1 + op->getNumRegions();
  });
  edges.reserve(statements);
  Wiring wiring(*this);
  wiring.finish = wiring.wire(declarations.targetTests, end);
  unsigned body = wiring.wire(*program.getBody(), wiring.finish);
  wiring.connect(start, wiring.wire(declarations.initTests, body), {program});
}
