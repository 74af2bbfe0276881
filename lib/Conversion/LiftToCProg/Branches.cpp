// Blocks, and the jumps between them.

#include "Translator.h"

#include "cprog/Dialect/Common/Syntax.h"

#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/IR/RegionGraphTraits.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

void Translator::jump(unsigned node) {
  flow.nodes[current].exits = {{node}};
  flow.nodes[current].at = at;
}

void Translator::stop() { current = flow.addNode(); }

Translator::Junction Translator::junctionFor(ValueRange values) {
  Junction junction{flow.addNode()};
  for (Value value : values) {
    auto &variables = junction.variables.emplace_back();
    for (unsigned bits : bitsOfParts(value.getType())) {
      Variable variable = variableFor(value, bits, "");
      if (frame->isHidden || bitsOf(value.getType()) == 0)
        variable.name.clear();
      variables.push_back(flow.addVariable(std::move(variable)));
    }
  }
  return junction;
}

void Translator::jump(const Junction &junction, ArrayRef<Operand> operands) {
  SmallVector<std::pair<unsigned, Term>> moves;
  for (auto [variables, operand] : llvm::zip(junction.variables, operands)) {
    expose(operand);
    for (auto [variable, part] : llvm::zip(variables, operand.parts))
      if (part.asVariable() != variable)
        moves.emplace_back(variable, part);
  }
  // All moves read the old values.
  llvm::DenseMap<unsigned, unsigned> readers;
  auto countReads = [&](const std::pair<unsigned, Term> &move, int change) {
    move.second.forEachVariable([&](unsigned read) {
      if (read != move.first)
        readers[read] += change;
    });
  };
  for (const auto &move : moves)
    countReads(move, 1);
  while (!moves.empty()) {
    auto *next = llvm::find_if(
        moves, [&](const auto &move) { return readers[move.first] == 0; });
    bool isFree = next != moves.end();
    if (!isFree)
      next = moves.begin();
    countReads(*next, -1);
    if (isFree) {
      assign(next->first, next->second);
      moves.erase(next);
    } else {
      next->second =
          inVariable(next->second, flow.variables[next->first].word.bits);
      std::rotate(next, next + 1, moves.end());
    }
  }
  jump(junction.node);
}

Operands Translator::valuesAt(const Junction &junction) const {
  Operands operands;
  for (ArrayRef<unsigned> variables : junction.variables)
    operands.push_back({llvm::map_to_vector<1>(
        variables, [&](unsigned variable) { return flow.read(variable); })});
  return operands;
}

void Translator::branch(const Term &condition, Body then, Body otherwise,
                        StringRef thenLabel, StringRef elseLabel) {
  unsigned first = flow.addNode(), second = flow.addNode();
  Node &node = flow.nodes[current];
  node.condition = condition;
  node.at = at;
  node.exits = {{first, builder.getStringAttr(thenLabel)},
                {second, builder.getStringAttr(elseLabel)}};
  LocationAttr here = at;
  current = first;
  then();
  current = second;
  at = here;
  otherwise();
}

void Translator::maybe(Body body) {
  branch({}, body, [] {});
}

static std::string labelOf(Block *block, StringAttr file) {
  for (Operation &op : *block)
    if (FileLineColLoc position = findPosition(op.getLoc(), file))
      return "line " + std::to_string(position.getLine());
  return "";
}

void Translator::translateBranch(
    Operation *op, function_ref<void(Block *, ArrayRef<Operand>)> goTo) {
  auto take = [&](unsigned index) {
    Block *block = op->getSuccessor(index);
    goTo(block, handOn(cast<BranchOpInterface>(op)
                           .getSuccessorOperands(index)
                           .getForwardedOperands()));
  };
  auto label = [&](unsigned index) {
    return frame->isHidden ? "" : labelOf(op->getSuccessor(index), file);
  };
  auto takeCase = [&](std::optional<DenseIntElementsAttr> values) {
    Term flag = use(op->getOperand(0));
    unsigned bits = bitsOf(op->getOperand(0).getType()), index = 0;
    for (const APInt &value :
         values ? llvm::to_vector(*values) : SmallVector<APInt>()) {
      ++index;
      branch(
          equal(flag, toInteger(value), bits), [&] { take(index); }, [] {},
          label(index), index + 1 == op->getNumSuccessors() ? label(0) : "");
    }
    take(0);
  };
  if (isa<cf::BranchOp, LLVM::BrOp>(op))
    return take(0);
  if (isa<cf::CondBranchOp, LLVM::CondBrOp>(op))
    return branch(
        use(op->getOperand(0)), [&] { take(0); }, [&] { take(1); }, label(0),
        label(1));
  bool hasFlag =
      op->getNumOperands() > 0 && bitsOf(op->getOperand(0).getType());
  if (auto choice = dyn_cast<cf::SwitchOp>(op); choice && hasFlag)
    return takeCase(choice.getCaseValues());
  if (auto choice = dyn_cast<LLVM::SwitchOp>(op); choice && hasFlag)
    return takeCase(choice.getCaseValues());
  translateOther(op);
  std::string what =
      ("the way that '" + op->getName().getStringRef() + "' takes").str();
  doubt(what);
  for (Block *block : op->getSuccessors()) {
    maybe([&] {
      Operands arguments;
      for (Value argument : block->getArguments())
        arguments.push_back(anyFor(argument, Kind::Unmodelled, "", what));
      goTo(block, arguments);
    });
  }
}

void Translator::translateRegion(Region &region, ArrayRef<Operand> arguments,
                                 Leave leave) {
  llvm::SaveAndRestore deeper(nesting, nesting + 1);
  llvm::DenseMap<Block *, Junction> junctions;
  auto goTo = [&](Block *block, ArrayRef<Operand> operands) {
    bool isOnlyWay = block->getSinglePredecessor();
    if (!junctions.contains(block))
      junctions[block] =
          junctionFor(isOnlyWay ? ValueRange() : block->getArguments());
    const Junction &junction = junctions[block];
    bind(block->getArguments(),
         isOnlyWay ? Operands(operands) : valuesAt(junction));
    jump(junction, operands);
  };
  bind(region.getArguments(), arguments);
  for (Block *block : llvm::ReversePostOrderTraversal(&region.front())) {
    if (!block->isEntryBlock())
      current = junctions[block].node;
    Operation *last = block->mightHaveTerminator() ? &block->back() : nullptr;
    for (Operation &op : *block)
      if (&op != last)
        translateOp(&op);
    if (last)
      locate(last->getLoc());
    if (last && last->getNumSuccessors() > 0)
      translateBranch(last, goTo);
    else if (isa_and_present<LLVM::UnreachableOp>(last))
      stop();
    else
      leave(last);
  }
}
