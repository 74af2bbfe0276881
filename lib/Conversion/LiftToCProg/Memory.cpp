// An integer at a constant place in an allocation or a global is a variable.

#include "Translator.h"

#include "cprog/Dialect/Common/Syntax.h"

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

static constexpr StringRef loadWords = "a load from memory";

static bool hasSize(Type type) {
  if (auto array = dyn_cast<LLVM::LLVMArrayType>(type))
    return hasSize(array.getElementType());
  if (auto structure = dyn_cast<LLVM::LLVMStructType>(type))
    return !structure.isOpaque() && llvm::all_of(structure.getBody(), hasSize);
  return type.isIntOrIndexOrFloat() || isa<LLVM::LLVMPointerType>(type);
}

/// With the padding up to the next element of an array.
static Integer strideOf(Type type, const DataLayout &layout) {
  return static_cast<int64_t>(
      llvm::alignTo(layout.getTypeSize(type),
                    std::max<uint64_t>(layout.getTypeABIAlignment(type), 1)));
}

static std::optional<int64_t> offsetOf(LLVM::GEPOp op, Integer offset,
                                       function_ref<Term(Value)> termOf,
                                       const DataLayout &layout) {
  Type type = op.getElemType();
  if (!hasSize(type))
    return std::nullopt;
  for (auto [level, given] : llvm::enumerate(op.getIndices())) {
    auto literal = dyn_cast<IntegerAttr>(given);
    Term term = literal ? Term(literal.getInt()) : termOf(cast<Value>(given));
    if (!term.exists() || !term.asConstant())
      return std::nullopt;
    const Integer &index = *term.asConstant();
    auto structure = dyn_cast<LLVM::LLVMStructType>(type);
    auto array = dyn_cast<LLVM::LLVMArrayType>(type);
    if (level > 0 && structure) {
      Integer start;
      for (Type field : structure.getBody().take_front(index.small() + 1)) {
        auto alignment = static_cast<int64_t>(
            structure.isPacked() ? 1 : layout.getTypeABIAlignment(field));
        start = ceilDiv(start, alignment) * alignment + strideOf(field, layout);
        type = field;
      }
      offset += start - strideOf(type, layout);
      continue;
    }
    if (level > 0 && !array)
      return std::nullopt;
    type = level > 0 ? array.getElementType() : type;
    offset += index * strideOf(type, layout);
  }
  return offset.isSmall() ? std::optional(offset.small()) : std::nullopt;
}

/// That of all the memory of an allocation or a global, or null.
static Type typeOfObject(Operation *op) {
  if (auto global = dyn_cast<LLVM::GlobalOp>(op))
    return global.getType();
  if (auto alloca = dyn_cast<LLVM::AllocaOp>(op)) {
    auto count = alloca.getArraySize().getDefiningOp<LLVM::ConstantOp>();
    auto value = count ? dyn_cast<IntegerAttr>(count.getValue()) : nullptr;
    // Any other may stand for several at a time.
    return value && value.getValue() == 1 && op->getBlock()->isEntryBlock()
               ? alloca.getElemType()
               : nullptr;
  }
  auto global = dyn_cast<memref::GlobalOp>(op);
  MemRefType type =
      global ? global.getType() : cast<MemRefType>(op->getResult(0).getType());
  return type.hasStaticShape() && type.getNumElements() == 1
             ? type.getElementType()
             : nullptr;
}

/// clang keeps each parameter in such a slot.
static bool holdsOnePointer(Operation *op) {
  auto alloca = dyn_cast<LLVM::AllocaOp>(op);
  if (!alloca || !isa<LLVM::LLVMPointerType>(alloca.getElemType()))
    return false;
  unsigned stores = 0;
  return llvm::all_of(op->getUsers(), [&](Operation *user) {
    if (isa<LLVM::DbgDeclareOp, LLVM::LifetimeStartOp, LLVM::LifetimeEndOp>(
            user))
      return true;
    if (accessedBy(user) != alloca || storedBy(user) == alloca)
      return false;
    Value moved = storedBy(user) ? storedBy(user) : user->getResult(0);
    return moved.getType() == alloca.getElemType() &&
           (!storedBy(user) || ++stores == 1);
  });
}

static bool isConstant(Operation *global) {
  auto own = dyn_cast<LLVM::GlobalOp>(global);
  return own ? own.getConstant() : cast<memref::GlobalOp>(global).getConstant();
}

static std::optional<Integer> initialValueOf(Operation *global, int64_t offset,
                                             unsigned bits) {
  auto own = dyn_cast<LLVM::GlobalOp>(global);
  Attribute value = own ? own.getValueOrNull()
                        : cast<memref::GlobalOp>(global).getInitialValueAttr();
  if (Block *block = own ? own.getInitializerBlock() : nullptr)
    if (Operation *last = block->getTerminator()->getOperand(0).getDefiningOp();
        isa_and_present<LLVM::ZeroOp>(last))
      return 0;
  if (auto number = dyn_cast_if_present<IntegerAttr>(value);
      number && offset == 0 && bitsOf(typeOfObject(global)) == bits)
    return toInteger(number.getValue());
  auto array = dyn_cast_if_present<DenseIntElementsAttr>(value);
  if (!array || bitsOf(array.getElementType()) != bits ||
      (offset != 0 && (!llvm::isPowerOf2_32(bits) || 8 * offset % bits != 0)))
    return std::nullopt;
  int64_t index = 8 * offset / bits;
  return index < array.size()
             ? std::optional(toInteger(array.getValues<APInt>()[index]))
             : std::nullopt;
}

unsigned Translator::reserveNode() {
  unsigned reserved = flow.addNode(), next = flow.addNode();
  jump(reserved);
  current = reserved;
  jump(next);
  current = next;
  return reserved;
}

void Translator::clobber(std::optional<unsigned> callee, bool reachesLocals) {
  clobbers.push_back({reserveNode(), at, callee, reachesLocals});
}

void Translator::expose(const Operand &operand) {
  if (operand.address)
    objects[operand.address->object].isExposed = true;
}

void Translator::allocateObject(Operation *op) {
  leaveOpen(op->getResults(), "");
  inferShapes(op);
  frame->values[op->getResult(0)].address = {
      static_cast<unsigned>(objects.size()), 0};
  objects.push_back({.op = op,
                     .node = reserveNode(),
                     .at = at,
                     .opaqueDepth = opaqueDepth,
                     .isHidden = frame->isHidden});
}

Address Translator::addressOfGlobal(unsigned symbol) {
  auto [entry, isNew] = globals.try_emplace(symbol, objects.size());
  if (isNew) {
    const Overview::Symbol &global = overview.symbols[symbol];
    bool mayChange = global.isWritten && !isConstant(global.op);
    // In a part of a program, an argument may point to it.
    bool isExposed = global.escapes ||
                     (global.isPublic && overview.goal == LiftGoal::Rewrite);
    objects.push_back({.op = global.op,
                       .at = flow.nodes[0].at,
                       .isExposed = mayChange && isExposed,
                       .isMemory = mayChange && global.isShared});
  }
  return {entry->second, 0};
}

std::optional<unsigned> Translator::cellFor(const Address &address, Type type) {
  Object &object = objects[address.object];
  Type whole = typeOfObject(object.op);
  object.isMemory |= !address.offset || !whole || !hasSize(whole) ||
                     !hasSize(type) || object.opaqueDepth != opaqueDepth;
  if (object.isMemory)
    return std::nullopt;
  int64_t start = *address.offset;
  auto bytes = static_cast<int64_t>(layout.getTypeSize(type));
  unsigned bits = bitsOf(type);
  auto [entry, isNew] = object.cells.try_emplace(start, Cell{bytes});
  Cell &cell = entry->second;
  if (isNew && bits > 0) {
    cell.declaration = declarationAt(object.op, start, bits);
    Variable variable = cell.declaration.variable;
    if (object.isHidden) {
      variable.name.clear();
      variable.isDeclared = false;
    }
    cell.variable = flow.addVariable(std::move(variable));
  }
  auto next = std::next(entry);
  object.isMemory =
      start < 0 || start + bytes > strideOf(whole, layout) ||
      cell.bytes != bytes || cell.declaration.variable.word.bits != bits ||
      (next != object.cells.end() && next->first < start + bytes) ||
      (entry != object.cells.begin() &&
       std::prev(entry)->first + std::prev(entry)->second.bytes > start);
  return object.isMemory ? std::nullopt : cell.variable;
}

void Translator::load(Value loaded, const Operand &from) {
  if (!from.address)
    return leaveOpen(loaded, loadWords);
  Object &object = objects[from.address->object];
  object.wasRead = true;
  if (object.pointer)
    return bind(loaded, Operand{.address = object.pointer});
  std::optional<unsigned> cell = cellFor(*from.address, loaded.getType());
  if (!cell)
    return leaveOpen(loaded, loadWords);
  loads.push_back({current,
                   static_cast<unsigned>(flow.nodes[current].statements.size()),
                   from.address->object});
  bind(loaded, inVariable(flow.read(*cell), bitsOf(loaded.getType())));
}

void Translator::store(Value stored, const Operand &into) {
  Operand value = handOn(stored);
  if (!into.address) {
    expose(value);
    return clobber();
  }
  Object &object = objects[into.address->object];
  if (value.address && !object.wasRead && holdsOnePointer(object.op)) {
    object.pointer = value.address;
    return;
  }
  expose(value);
  std::optional<unsigned> cell = cellFor(*into.address, stored.getType());
  if (!cell)
    return;
  // clang gives the store of a parameter no line.
  llvm::SaveAndRestore here(at);
  if (LocationAttr declared =
          object.cells[*into.address->offset].declaration.at;
      declared && isa<BlockArgument>(stored) &&
      stored.getParentBlock()->isEntryBlock())
    locate(declared);
  assign(*cell, value.parts[0]);
}

bool Translator::translateMemory(Operation *op) {
  if (Value through = accessedBy(op)) {
    for (Value index : op->getOperands().drop_front(storedBy(op) ? 2 : 1))
      use(index);
    if (Value stored = storedBy(op))
      store(stored, operandOf(through));
    else
      load(op->getResult(0), operandOf(through));
  } else if (isa<LLVM::AllocaOp, memref::AllocaOp, memref::AllocOp>(op)) {
    allocateObject(op);
  } else if (isa<LLVM::AddressOfOp, memref::GetGlobalOp>(op)) {
    leaveOpen(op->getResults(), "");
    unsigned symbol = overview.symbolOf(op);
    if (isa_and_present<LLVM::GlobalOp, memref::GlobalOp>(
            overview.symbols[symbol].op))
      frame->values[op->getResult(0)].address = addressOfGlobal(symbol);
  } else if (auto step = dyn_cast<LLVM::GEPOp>(op);
             step && isa<LLVM::LLVMPointerType>(step.getType())) {
    Operand pointer = operandOf(step.getBase());
    auto termOf = [&](Value index) {
      unsigned bits = bitsOf(index.getType());
      return bits > 0 ? wrap({bits, true}, operandOf(index).parts[0]) : Term();
    };
    if (std::optional<Address> &address = pointer.address;
        address && address->offset)
      address->offset = offsetOf(step, *address->offset, termOf, layout);
    bind(step, pointer);
  } else if (!isa<memref::DeallocOp>(op)) {
    return false;
  }
  return true;
}

void Translator::initialise(const Object &object, bool isFirstCall) {
  at = object.at;
  for (const auto &[offset, cell] : object.cells) {
    if (!cell.variable)
      continue;
    const auto &[variable, declaredAt, isTruth] = cell.declaration;
    if (object.op->getNumResults() > 0) {
      current = object.node;
      if (FileLineColLoc position =
              declaredAt ? findPosition(declaredAt, file) : nullptr)
        at = position;
      add({.kind = Kind::Uninitialised,
           .variable = *cell.variable,
           .isTruth = isTruth});
      continue;
    }
    const Overview::Symbol &global =
        overview.symbols[overview.symbolOf(object.op)];
    std::optional<Integer> value =
        global.isDefined ? initialValueOf(object.op, offset, variable.word.bits)
                         : std::nullopt;
    bool isSure =
        value && (isFirstCall || !global.isWritten || isConstant(object.op));
    Statement open{.kind = Kind::Unmodelled,
                   .variable = *cell.variable,
                   .what = builder.getStringAttr(
                       "the value that '" + variable.name + "' has on entry")};
    current = 0;
    if (value)
      add({.kind = Kind::Start, .variable = *cell.variable, .term = *value});
    current = value ? laterCall : 0;
    if (!isSure)
      add(open);
  }
}

void Translator::fillIn(const Clobber &clobber,
                        const std::vector<bool> &isReached) {
  at = clobber.at;
  current = clobber.node;
  unsigned after = flow.nodes[current].exits[0].to;
  auto overwrite = [&](function_ref<bool(const Object &)> isWritten) {
    for (unsigned number : modelled)
      if (isWritten(objects[number]))
        for (const auto &[offset, cell] : objects[number].cells)
          if (cell.variable)
            add({.kind = Kind::Unmodelled,
                 .variable = *cell.variable,
                 .what = builder.getStringAttr("what may be written to '" +
                                               cell.declaration.variable.name +
                                               "'")});
  };
  auto isVariable = [](const Object &object) {
    return object.op->getNumResults() > 0 || !isConstant(object.op);
  };
  overwrite([&](const Object &object) {
    return isVariable(object) && (object.isExposed || clobber.reachesLocals);
  });
  // It may as well leave the globals alone.
  maybe([&] { jump(after); });
  overwrite([&](const Object &object) {
    unsigned symbol = overview.symbolOf(object.op);
    return symbol != Overview::outside && !isReached.empty() &&
           isReached[symbol] && overview.symbols[symbol].isWritten &&
           isVariable(object);
  });
  jump(after);
}

void Translator::finishMemory(bool isFirstCall) {
  for (const Access &access : loads) {
    Statement &load = flow.nodes[access.node].statements[access.position];
    if (objects[access.object].isMemory)
      load = {Kind::Unmodelled,
              load.at,
              load.variable,
              {},
              builder.getStringAttr(loadWords)};
  }
  for (auto [number, object] : llvm::enumerate(objects)) {
    if (object.isMemory || object.cells.empty())
      continue;
    modelled.push_back(number);
    initialise(object, isFirstCall);
  }
  if (modelled.empty())
    return;
  std::map<std::optional<unsigned>, std::vector<bool>> reached;
  reached[std::nullopt] = {};
  for (const Clobber &clobber : clobbers) {
    if (!reached.contains(clobber.callee))
      reached[clobber.callee] = overview.reachedFrom(*clobber.callee);
    fillIn(clobber, reached[clobber.callee]);
  }
}
