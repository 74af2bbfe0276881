#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/Common/Syntax.h"

#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace cprog;

#define GET_OP_CLASSES
#include "cprog/Dialect/CProg/CProgOps.cpp.inc"

//===----------------------------------------------------------------------===//
// Syntax
//===----------------------------------------------------------------------===//

static ParseResult parseCondition(OpAsmParser &parser, OperationState &state) {
  OperandParser operands(parser);
  Condition condition;
  Inputs inputs;
  if (operands.parse(condition) || operands.parse(inputs) ||
      operands.parseUnused())
    return failure();
  MLIRContext *context = parser.getContext();
  state.addAttribute("condition",
                     ConditionAttr::get(context, condition, inputs));
  return operands.finish(state, CounterType::get(context));
}

template <typename Op>
static void printCondition(OpAsmPrinter &printer, Op op) {
  OperandPrinter operands(printer, op);
  printer << ' ';
  operands.print(op.getCondition().getValue());
  operands.print(op.getCondition().getInputs());
  operands.printUnused();
  printer.printOptionalAttrDict(op->getAttrs(), {"condition"});
}

static ParseResult parseBlock(OpAsmParser &parser, OperationState &state,
                              bool present = true) {
  Region *region = state.addRegion();
  if (present && parser.parseRegion(*region))
    return failure();
  if (region->empty())
    region->emplaceBlock();
  return success();
}

ParseResult InitOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseCondition(parser, state);
}
void InitOp::print(OpAsmPrinter &printer) { printCondition(printer, *this); }

ParseResult TargetOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseCondition(parser, state);
}
void TargetOp::print(OpAsmPrinter &printer) { printCondition(printer, *this); }

ParseResult AssumeOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseCondition(parser, state);
}
void AssumeOp::print(OpAsmPrinter &printer) { printCondition(printer, *this); }

ParseResult AssertOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseCondition(parser, state);
}
void AssertOp::print(OpAsmPrinter &printer) { printCondition(printer, *this); }

ParseResult WhileOp::parse(OpAsmParser &parser, OperationState &state) {
  return failure(parseCondition(parser, state) || parser.parseKeyword("do") ||
                 parseBlock(parser, state));
}

void WhileOp::print(OpAsmPrinter &printer) {
  printCondition(printer, *this);
  printer << " do ";
  printer.printRegion(getBodyRegion());
}

ParseResult IfOp::parse(OpAsmParser &parser, OperationState &state) {
  if (parseCondition(parser, state) || parser.parseKeyword("then") ||
      parseBlock(parser, state))
    return failure();
  return parseBlock(parser, state,
                    succeeded(parser.parseOptionalKeyword("else")));
}

void IfOp::print(OpAsmPrinter &printer) {
  printCondition(printer, *this);
  printer << " then ";
  printer.printRegion(getThenRegion());
  if (getElseRegion().front().empty())
    return;
  printer << " else ";
  printer.printRegion(getElseRegion());
}

ParseResult ChooseOp::parse(OpAsmParser &parser, OperationState &state) {
  if (parser.parseOptionalAttrDictWithKeyword(state.attributes))
    return failure();
  do {
    if (parseBlock(parser, state))
      return failure();
  } while (succeeded(parser.parseOptionalKeyword("or")));
  return success();
}

void ChooseOp::print(OpAsmPrinter &printer) {
  printer.printOptionalAttrDictWithKeyword((*this)->getAttrs());
  printer << ' ';
  llvm::interleave(
      getBranches(), printer,
      [&](Region &branch) { printer.printRegion(branch); }, " or ");
}

ParseResult UpdateOp::parse(OpAsmParser &parser, OperationState &state) {
  OperandParser operands(parser);
  Update update;
  Inputs inputs;
  if (operands.parse(update) || operands.parse(inputs))
    return failure();
  state.addAttribute("update",
                     UpdateAttr::get(parser.getContext(), update, inputs));
  return operands.finish(state, CounterType::get(parser.getContext()));
}

void UpdateOp::print(OpAsmPrinter &printer) {
  printer << ' ';
  OperandPrinter operands(printer, *this);
  operands.print(getUpdate().getValue());
  operands.print(getUpdate().getInputs());
  printer.printOptionalAttrDict((*this)->getAttrs(), {"update"});
}

void CounterOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  nameHandle(getHandle(), getName(), setName);
}

//===----------------------------------------------------------------------===//
// Meaning and verification
//===----------------------------------------------------------------------===//

Integer ScaleOp::getFactorValue() {
  IntegerAttr factor = getFactor();
  APInt value = factor.getValue();
  return toInteger(factor.getType().isUnsignedInteger()
                       ? value.zext(value.getBitWidth() + 1)
                       : value);
}

void UpdateOp::getEffects(
    SmallVectorImpl<MemoryEffects::EffectInstance> &effects) {
  const Update &update = getUpdate().getValue();
  for (OpOperand &operand : (*this)->getOpOperands()) {
    effects.emplace_back(MemoryEffects::Read::get(), &operand);
    if (!update.find(operand.getOperandNumber()))
      continue;
    effects.emplace_back(MemoryEffects::Write::get(), &operand);
    auto counter = operand.get().getDefiningOp<CounterOp>();
    if (counter && counter.getNatural())
      effects.emplace_back(MemoryEffects::Write::get(), ControlResource::get());
  }
}

static LogicalResult verifyStatement(Operation *op, const Condition &guard = {},
                                     const Update &update = {},
                                     ArrayRef<Input> inputs = {}) {
  if (llvm::any_of(inputs, std::mem_fn(&Input::isFree)))
    return op->emitOpError("cannot have a free input; use 'cprog.havoc'");
  return verifyCounterOperands(op, CounterOp::getOperationName(), guard, update,
                               inputs);
}

template <typename Op>
static LogicalResult verifyCondition(Op op) {
  return verifyStatement(op, op.getCondition().getValue(), {},
                         op.getCondition().getInputs());
}

LogicalResult InitOp::verify() {
  for (Value handle : getCounters())
    if (auto counter = handle.getDefiningOp<CounterOp>();
        counter && counter.getLocal())
      return emitOpError("cannot mention a local counter, which starts at 0");
  return verifyCondition(*this);
}

LogicalResult TargetOp::verify() { return verifyCondition(*this); }
LogicalResult AssumeOp::verify() { return verifyCondition(*this); }
LogicalResult AssertOp::verify() { return verifyCondition(*this); }
LogicalResult WhileOp::verify() { return verifyCondition(*this); }
LogicalResult IfOp::verify() { return verifyCondition(*this); }
LogicalResult TransferOp::verify() { return verifyStatement(*this); }
LogicalResult RemoveOp::verify() { return verifyStatement(*this); }
LogicalResult SquareOp::verify() { return verifyStatement(*this); }
LogicalResult ScaleOp::verify() { return verifyStatement(*this); }
LogicalResult MultiplyOp::verify() { return verifyStatement(*this); }

LogicalResult UpdateOp::verify() {
  return verifyStatement(*this, {}, getUpdate().getValue(),
                         getUpdate().getInputs());
}

static LogicalResult verifyList(Operation *op) {
  if (op->getNumOperands() == 0)
    return op->emitOpError("needs a counter");
  return verifyStatement(op);
}

LogicalResult ZeroOp::verify() { return verifyList(*this); }
LogicalResult HavocOp::verify() { return verifyList(*this); }

static LogicalResult verifyInLoop(Operation *op) {
  if (op->getParentOfType<LoopOp>() || op->getParentOfType<WhileOp>())
    return success();
  return op->emitOpError("must stand in a 'cprog.loop' or a 'cprog.while'");
}

LogicalResult BreakOp::verify() { return verifyInLoop(*this); }
LogicalResult ContinueOp::verify() { return verifyInLoop(*this); }

LogicalResult ChooseOp::verify() {
  if (getBranches().empty())
    return emitOpError("needs a branch");
  return success();
}

LogicalResult ProgramOp::verifyRegions() {
  DenseSet<Attribute> counters, labels;
  SmallVector<GotoOp> jumps;
  WalkResult result = getBody()->walk([&](Operation *op) -> WalkResult {
    if (op->getDialect() != (*this)->getDialect() || isa<ProgramOp>(op))
      return op->emitOpError("cannot stand in a 'cprog.program'");
    if (auto counter = dyn_cast<CounterOp>(op);
        counter && !counters.insert(counter.getNameAttr()).second)
      return op->emitOpError("repeats the name ") << counter.getNameAttr();
    if (auto label = dyn_cast<LabelOp>(op);
        label && !labels.insert(label.getNameAttr()).second)
      return op->emitOpError("repeats the name ") << label.getNameAttr();
    if (auto jump = dyn_cast<GotoOp>(op))
      jumps.push_back(jump);
    return WalkResult::advance();
  });
  if (result.wasInterrupted())
    return failure();
  for (GotoOp jump : jumps)
    for (Attribute label : jump.getLabels())
      if (!labels.contains(label))
        return jump.emitOpError("jumps to the unknown label ") << label;
  return success();
}

//===----------------------------------------------------------------------===//
// Canonical forms
//===----------------------------------------------------------------------===//

static LogicalResult eraseIf(bool useless, Operation *op,
                             PatternRewriter &rewriter) {
  if (useless)
    rewriter.eraseOp(op);
  return success(useless);
}

template <typename Op>
static bool holds(Operation *root) {
  return root->walk([](Op) { return WalkResult::interrupt(); })
      .wasInterrupted();
}

bool cprog::hasAssertions(ProgramOp program) {
  return holds<AssertOp>(program);
}

/// Erases the statement after a jump, unless another jump can enter it, or it
/// is part of the question.
static LogicalResult eraseNextIfDead(Operation *jump,
                                     PatternRewriter &rewriter) {
  Operation *next = jump->getNextNode();
  if (!next || isa<CounterOp, InitOp, TargetOp>(next) || holds<LabelOp>(next) ||
      holds<AssertOp>(next))
    return failure();
  // Touching the jump brings the driver back for the statement after.
  rewriter.modifyOpInPlace(jump, [&] { rewriter.eraseOp(next); });
  return success();
}

LogicalResult TargetOp::canonicalize(TargetOp op, PatternRewriter &rewriter) {
  auto program = cast<ProgramOp>(op->getParentOp());
  return eraseIf(op.getCondition().getValue().isTrue() &&
                     !(llvm::hasSingleElement(program.getOps<TargetOp>()) &&
                       hasAssertions(program)),
                 op, rewriter);
}

LogicalResult AssumeOp::canonicalize(AssumeOp op, PatternRewriter &rewriter) {
  const Condition &condition = op.getCondition().getValue();
  if (condition.isTrue())
    return eraseIf(true, op, rewriter);
  SmallVector<Value> tested;
  for (const Condition &part : condition.conjuncts()) {
    std::optional<unsigned> counter = part.expr().asVariable();
    if (part.kind() != Condition::Kind::Zero || !counter || isInput(*counter))
      return failure();
    tested.push_back(op.getCounters()[*counter]);
  }
  rewriter.replaceOpWithNewOp<ZeroOp>(op, tested);
  return success();
}

LogicalResult UpdateOp::canonicalize(UpdateOp op, PatternRewriter &rewriter) {
  return eraseIf(op.getUpdate().getValue().isIdentity(), op, rewriter);
}

LogicalResult ScaleOp::canonicalize(ScaleOp op, PatternRewriter &rewriter) {
  Integer factor = op.getFactorValue();
  if (factor == 1)
    rewriter.replaceOpWithNewOp<TransferOp>(op, op.getSource(),
                                            op.getDestination());
  else if (factor == -1)
    rewriter.replaceOpWithNewOp<RemoveOp>(op, op.getSource(),
                                          op.getDestination());
  return success(abs(factor) == 1);
}

LogicalResult GotoOp::canonicalize(GotoOp op, PatternRewriter &rewriter) {
  auto next = dyn_cast_or_null<LabelOp>(op->getNextNode());
  if (next && op.getLabels().size() == 1)
    return eraseIf(op.getLabels()[0] == next.getNameAttr(), op, rewriter);
  return eraseNextIfDead(op, rewriter);
}

LogicalResult HaltOp::canonicalize(HaltOp op, PatternRewriter &rewriter) {
  if (!op->getNextNode())
    return eraseIf(isa<ProgramOp>(op->getParentOp()), op, rewriter);
  return eraseNextIfDead(op, rewriter);
}

LogicalResult BreakOp::canonicalize(BreakOp op, PatternRewriter &rewriter) {
  return eraseNextIfDead(op, rewriter);
}

LogicalResult ContinueOp::canonicalize(ContinueOp op,
                                       PatternRewriter &rewriter) {
  if (!op->getNextNode())
    return eraseIf(isa<LoopOp, WhileOp>(op->getParentOp()), op, rewriter);
  return eraseNextIfDead(op, rewriter);
}
