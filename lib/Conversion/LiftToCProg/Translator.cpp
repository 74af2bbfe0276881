#include "Translator.h"

#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

unsigned lift::bitsOf(Type type) {
  constexpr unsigned widest = 1024;
  if (type.isIndex())
    return indexWord.bits;
  auto integer = dyn_cast<IntegerType>(type);
  return integer && integer.getWidth() <= widest ? integer.getWidth() : 0;
}

SmallVector<unsigned> lift::bitsOfParts(Type type) {
  if (isa<MemRefType, RankedTensorType>(type))
    return SmallVector<unsigned>(cast<ShapedType>(type).getRank(),
                                 indexWord.bits);
  auto structure = dyn_cast<LLVM::LLVMStructType>(type);
  SmallVector<unsigned> bits = llvm::map_to_vector(
      structure ? structure.getBody() : ArrayRef(type), bitsOf);
  return llvm::is_contained(bits, 0) ? SmallVector<unsigned>() : bits;
}

void Translator::locate(Location location) {
  FileLineColLoc position =
      frame->isHidden ? nullptr : findPosition(location, file);
  if (!position)
    return;
  file = position.getFilename();
  at = frame->calledAt
           ? LocationAttr(CallSiteLoc::get(position, frame->calledAt))
           : position;
}

void Translator::add(Statement statement) {
  statement.at = at;
  flow.nodes[current].statements.push_back(std::move(statement));
}

void Translator::assign(unsigned variable, const Term &value) {
  add({.kind = Kind::Assign, .variable = variable, .term = value});
}

void Translator::require(const Term &condition) {
  if (!condition.is(1))
    add({.kind = Kind::Require, .term = condition});
}

void Translator::assertThat(const Term &condition, Operation *op) {
  add({.kind = Kind::Assert, .term = condition, .op = op});
  result.assertions.push_back(flow.nodes[current].statements.back());
}

void Translator::doubt(const Twine &what) {
  add({.kind = Kind::Assume,
       .term = havoc({.word = {1}}, Kind::Unmodelled, what)});
}

Term Translator::havoc(Variable variable, Kind kind, const Twine &what) {
  unsigned number = flow.addVariable(std::move(variable));
  add({.kind = kind,
       .variable = number,
       .what =
           kind == Kind::Unmodelled ? builder.getStringAttr(what) : nullptr});
  return flow.read(number);
}

Operand Translator::anyFor(Value value, Kind kind, StringRef name,
                           const Twine &what) {
  Operand any;
  auto shaped = dyn_cast<ShapedType>(value.getType());
  for (auto [i, bits] : llvm::enumerate(bitsOfParts(value.getType()))) {
    Variable variable = variableFor(value, bits, name);
    // clang stores a parameter in the variable that has its name.
    variable.isDeclared = kind == Kind::Argument &&
                          !llvm::all_of(value.getUsers(), [](Operation *user) {
                            return isa<LLVM::StoreOp, LLVM::DbgValueOp>(user);
                          });
    if (!shaped) {
      any.parts.push_back(havoc(variable, kind, what));
    } else if (!shaped.isDynamicDim(i)) {
      any.parts.emplace_back(shaped.getDimSize(i));
    } else {
      if (!variable.name.empty())
        variable.name += ".dim" + std::to_string(i);
      variable.word = dimensionWord;
      variable.hasSign = true;
      any.parts.push_back(wrap(dimensionWord, havoc(variable, kind, what)));
    }
  }
  return any;
}

void Translator::leaveOpen(ValueRange values, const Twine &what) {
  for (Value value : values)
    bind(value, anyFor(value, Kind::Unmodelled, "", what));
}

Term Translator::inVariable(const Term &term, unsigned bits) {
  unsigned variable = flow.addVariable({.word = {bits}});
  assign(variable, term);
  return flow.read(variable);
}

Operand Translator::operandOf(Value value) {
  // A graph region may use a value before it defines it.
  if (!frame->values.contains(value))
    leaveOpen(value, "a value from a cycle");
  return frame->values.at(value);
}

Term Translator::use(Value value) {
  Operand operand = operandOf(value);
  require(operand.isDefined);
  return operand.parts[0];
}

Operand Translator::handOn(Value value) {
  Operand operand = operandOf(value);
  // Poison that is never used does no harm to code that is rewritten.
  if (overview.goal == LiftGoal::Verify)
    require(operand.isDefined);
  operand.isDefined = 1;
  return operand;
}

Operands Translator::handOn(ValueRange values) {
  Operands operands;
  for (Value value : values)
    operands.push_back(handOn(value));
  return operands;
}

void Translator::bind(Value value, Operand operand) {
  for (auto [part, bits] :
       llvm::zip(operand.parts, bitsOfParts(value.getType()))) {
    if (bits == 1 || (part.asConstant() && part.asConstant()->bits() > bits))
      part = wrap({bits}, part);
    if (part.size() > largestTerm || part.isCostly())
      part = inVariable(part, bits);
  }
  bool isUnwieldy = operand.isDefined.size() > 2 * largestTerm;
  frame->values[value] = std::move(operand);
  if (isUnwieldy)
    frame->values[value] = handOn(value);
}

void Translator::bind(ValueRange values, ArrayRef<Operand> operands) {
  for (auto [value, operand] : llvm::zip(values, operands))
    bind(value, operand);
}

void Translator::bind(Value value, const Term &term) {
  bind(value, Operand{{term}});
}

static bool mayWrite(Operation *op) {
  if (op->hasTrait<OpTrait::HasRecursiveMemoryEffects>() &&
      !isa<MemoryEffectOpInterface>(op))
    return false;
  auto effects = dyn_cast<MemoryEffectOpInterface>(op);
  return !effects || effects.hasEffect<MemoryEffects::Write>();
}

static std::string describe(Operation *op) {
  if (isa<LLVM::UndefOp, LLVM::PoisonOp>(op))
    return "an undefined value";
  auto isFloat = [](Value value) { return isa<FloatType>(value.getType()); };
  if (llvm::any_of(op->getOperands(), isFloat))
    return "a floating-point value";
  return ("the result of '" + op->getName().getStringRef() + "'").str();
}

void Translator::translateOther(Operation *op) {
  for (Value operand : op->getOperands())
    expose(handOn(operand));
  translateOpaqueRegions(op);
  // An atomic access, too, may be where the writes of other threads show.
  if (isa<CallOpInterface, LLVM::InlineAsmOp, LLVM::FenceOp>(op))
    clobber(Overview::outside);
  else if (mayWrite(op))
    clobber();
  leaveOpen(op->getResults(), describe(op));
  inferShapes(op);
}

void Translator::translateOp(Operation *op) {
  ++operations;
  if (isa<LLVM::DbgDeclareOp, LLVM::DbgValueOp, LLVM::DbgLabelOp,
          LLVM::LifetimeStartOp, LLVM::LifetimeEndOp, LLVM::StackRestoreOp,
          FunctionOpInterface>(op))
    return;
  if (!op->hasTrait<OpTrait::ConstantLike>())
    locate(op->getLoc());
  if (isa<cf::AssertOp>(op))
    assertThat(use(op->getOperand(0)), op);
  else if (isa<LLVM::AssumeOp>(op))
    add({.kind = Kind::Assume, .term = use(op->getOperand(0))});
  else if (isa<LLVM::Trap, LLVM::UBSanTrap>(op))
    stop();
  else if (isa<func::CallOp, LLVM::CallOp>(op))
    translateCall(op);
  else if (!translateArithmetic(op) && !translateMemory(op) &&
           !translateIndices(op) && !translateStructured(op))
    translateOther(op);
}

Translation Translator::translate(ArrayRef<FunctionOpInterface> entries,
                                  bool isFirstCall) && {
  Frame top;
  frame = &top;
  at = builder.getUnknownLoc();
  locate(entries[0]->getLoc());
  // The globals get their values in node 0.
  current = flow.addNode();
  unsigned first = flow.addNode();
  maybe([&] { jump(first); });
  laterCall = current;
  jump(first);
  current = first;
  if (overview.goal == LiftGoal::Verify)
    enterEscapedFunctions();
  for (FunctionOpInterface entry : entries.drop_back())
    maybe([&] { enter(entry); });
  enter(entries.back());
  for (size_t i = 0; i < sharedCopies.size(); ++i) {
    auto [symbol, junction] = sharedCopies.begin()[i];
    current = junction.node;
    translateBody(symbol, valuesAt(junction), [&](Operation *) { stop(); });
  }
  finishMemory(isFirstCall);
  return std::move(result);
}
