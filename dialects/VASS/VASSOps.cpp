#include "cprog/Dialect/Common/Syntax.h"
#include "cprog/Dialect/VASS/VASS.h"

#include "mlir/IR/PatternMatch.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::vass;

#define GET_OP_CLASSES
#include "cprog/Dialect/VASS/VASSOps.cpp.inc"

/// A choice is stored as its index, line and column.
static constexpr unsigned numbersPerChoice = 3;

SmallVector<Choice, 2> TransitionOp::getChoiceList() {
  SmallVector<Choice, 2> choices;
  for (ArrayRef<int32_t> rest = getChoices(); !rest.empty();
       rest = rest.drop_front(numbersPerChoice)) {
    auto number = [&](unsigned i) { return static_cast<unsigned>(rest[i]); };
    choices.push_back({number(0), {number(1), number(2)}});
  }
  return choices;
}

DenseI32ArrayAttr TransitionOp::encodeChoices(MLIRContext *context,
                                              ArrayRef<Choice> choices) {
  SmallVector<int32_t> numbers;
  for (const Choice &choice : choices)
    for (unsigned number : {choice.index, choice.at.line, choice.at.column})
      numbers.push_back(static_cast<int32_t>(number));
  return DenseI32ArrayAttr::get(context, numbers);
}

//===----------------------------------------------------------------------===//
// Syntax
//===----------------------------------------------------------------------===//

static ParseResult parseState(OpAsmParser &parser, OperationState &state,
                              StringRef attribute) {
  StringAttr name;
  if (parser.parseSymbolName(name))
    return failure();
  state.addAttribute(attribute, FlatSymbolRefAttr::get(name));
  return success();
}

static ParseResult parseBoundary(OpAsmParser &parser, OperationState &state) {
  OperandParser operands(parser);
  Condition condition;
  if (parseState(parser, state, "state") ||
      (succeeded(parser.parseOptionalKeyword("where")) &&
       operands.parse(condition)))
    return failure();
  MLIRContext *context = parser.getContext();
  state.addAttribute("condition", ConditionAttr::get(context, condition));
  return operands.finish(state, CounterType::get(context));
}

template <typename Op>
static void printBoundary(OpAsmPrinter &printer, Op op) {
  printer << ' ' << op.getStateAttr();
  if (const Condition &where = op.getCondition().getValue(); !where.isTrue()) {
    printer << " where ";
    OperandPrinter(printer, op).print(where);
  }
  printer.printOptionalAttrDict(op->getAttrs(), {"state", "condition"});
}

ParseResult InitOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseBoundary(parser, state);
}
void InitOp::print(OpAsmPrinter &printer) { printBoundary(printer, *this); }

ParseResult TargetOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseBoundary(parser, state);
}
void TargetOp::print(OpAsmPrinter &printer) { printBoundary(printer, *this); }

static ParseResult parseChoices(OpAsmParser &parser,
                                SmallVectorImpl<Choice> &choices) {
  return parser.parseCommaSeparatedList(
      AsmParser::Delimiter::Square, [&]() -> ParseResult {
        Choice &choice = choices.emplace_back();
        if (parser.parseInteger(choice.index))
          return failure();
        return failure(succeeded(parser.parseOptionalKeyword("at")) &&
                       (parser.parseInteger(choice.at.line) ||
                        parser.parseColon() ||
                        parser.parseInteger(choice.at.column)));
      });
}

ParseResult TransitionOp::parse(OpAsmParser &parser, OperationState &state) {
  OperandParser operands(parser);
  GuardedUpdate step;
  SmallVector<Choice> choices;
  auto has = [&](StringRef word) {
    return succeeded(parser.parseOptionalKeyword(word));
  };
  if (parseState(parser, state, "from") || parser.parseArrow() ||
      parseState(parser, state, "to") ||
      (has("when") && operands.parse(step.guard)) ||
      (has("do") && operands.parse(step.update)) ||
      (has("choices") && parseChoices(parser, choices)))
    return failure();
  MLIRContext *context = parser.getContext();
  state.addAttribute("guard", ConditionAttr::get(context, step.guard));
  state.addAttribute("update", UpdateAttr::get(context, step.update));
  state.addAttribute("choices", encodeChoices(context, choices));
  return operands.finish(state, CounterType::get(context));
}

void TransitionOp::print(OpAsmPrinter &printer) {
  OperandPrinter operands(printer, *this);
  printer << ' ' << getFromAttr() << " -> " << getToAttr();
  if (!getGuard().getValue().isTrue()) {
    printer << " when ";
    operands.print(getGuard().getValue());
  }
  if (!getUpdate().getValue().isIdentity()) {
    printer << " do ";
    operands.print(getUpdate().getValue());
  }
  if (!getChoices().empty()) {
    printer << " choices [";
    llvm::interleaveComma(getChoiceList(), printer, [&](const Choice &choice) {
      printer << choice.index;
      if (choice.at.isKnown())
        printer << " at " << choice.at.str();
    });
    printer << ']';
  }
  printer.printOptionalAttrDict((*this)->getAttrs(),
                                {"from", "to", "guard", "update", "choices"});
}

void CounterOp::getAsmResultNames(OpAsmSetValueNameFn setName) {
  nameHandle(getHandle(), getName(), setName);
}

//===----------------------------------------------------------------------===//
// Verification and canonical forms
//===----------------------------------------------------------------------===//

LogicalResult InitOp::verify() {
  return verifyCounterOperands(*this, CounterOp::getOperationName(),
                               getCondition().getValue());
}

LogicalResult TargetOp::verify() {
  return verifyCounterOperands(*this, CounterOp::getOperationName(),
                               getCondition().getValue());
}

LogicalResult TransitionOp::verify() {
  if (getChoices().size() % numbersPerChoice != 0 ||
      llvm::any_of(getChoices(), [](int32_t n) { return n < 0; }))
    return emitOpError("needs an index, a line and a column for each choice");
  return verifyCounterOperands(*this, CounterOp::getOperationName(),
                               getGuard().getValue(), getUpdate().getValue());
}

LogicalResult SystemOp::verifyRegions() {
  DenseSet<Attribute> states, counters;
  for (StateOp state : getOps<StateOp>())
    states.insert(state.getSymNameAttr());
  auto checkState = [&](Operation *op, FlatSymbolRefAttr state) {
    if (states.contains(state.getAttr()))
      return success();
    return LogicalResult(op->emitOpError("names the unknown state ") << state);
  };
  for (Operation &op : *getBody()) {
    LogicalResult result =
        TypeSwitch<Operation *, LogicalResult>(&op)
            .Case([](StateOp) { return success(); })
            .Case([&](CounterOp counter) -> LogicalResult {
              if (counters.insert(counter.getNameAttr()).second)
                return success();
              return op.emitOpError("repeats the name ")
                     << counter.getNameAttr();
            })
            .Case<InitOp, TargetOp>(
                [&](auto end) { return checkState(end, end.getStateAttr()); })
            .Case([&](TransitionOp step) {
              return success(succeeded(checkState(step, step.getFromAttr())) &&
                             succeeded(checkState(step, step.getToAttr())));
            })
            .Default([](Operation *other) {
              return other->emitOpError("cannot stand in a 'vass.system'");
            });
    if (failed(result))
      return failure();
  }
  if (!llvm::hasSingleElement(getOps<InitOp>()) ||
      !llvm::hasSingleElement(getOps<TargetOp>()))
    return emitOpError("needs exactly one 'vass.init' and one 'vass.target'");
  if (DictionaryAttr removed = getRemovedAttr())
    for (NamedAttribute entry : removed)
      if (!isa<IntegerAttr>(entry.getValue()))
        return emitOpError("needs an integer for the removed counter ")
               << entry.getName();
  return success();
}

LogicalResult TransitionOp::canonicalize(TransitionOp op,
                                         PatternRewriter &rewriter) {
  bool idles = op.getFromAttr() == op.getToAttr() &&
               op.getUpdate().getValue().isIdentity();
  if (!idles && !op.getGuard().getValue().isFalse())
    return failure();
  rewriter.eraseOp(op);
  return success();
}
