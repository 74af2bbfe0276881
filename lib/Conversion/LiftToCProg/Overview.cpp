#include "Overview.h"

#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Analysis/TargetLibraryInfo.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

Value lift::accessedBy(Operation *op) {
  return TypeSwitch<Operation *, Value>(op)
      .Case<LLVM::LoadOp, LLVM::StoreOp>([](auto access) {
        return access.getVolatile_() ||
                       access.getOrdering() != LLVM::AtomicOrdering::not_atomic
                   ? Value()
                   : Value(access.getAddr());
      })
      .Case<memref::LoadOp, memref::StoreOp, affine::AffineLoadOp,
            affine::AffineStoreOp>(
          [](auto access) { return access.getMemref(); })
      .Default(Value());
}

Value lift::storedBy(Operation *op) {
  return op->getNumResults() == 0 ? op->getOperand(0) : Value();
}

bool lift::keepsToItsArguments(FunctionOpInterface function, LiftGoal goal) {
  static const llvm::TargetLibraryInfoImpl library{llvm::Triple()};
  StringRef name = function.getName();
  // Only among verifiers do these names mean a mere source of values.
  if (goal == LiftGoal::Verify && function.getNumResults() > 0 &&
      (name.starts_with("unknown") || name.contains("nondet")))
    return true;
  if (auto own = dyn_cast<LLVM::LLVMFuncOp>(*function))
    if (LLVM::MemoryEffectsAttr effects = own.getMemoryEffectsAttr())
      if (llvm::is_contained(
              {LLVM::ModRefInfo::NoModRef, LLVM::ModRefInfo::Ref},
              effects.getOther()))
        return true;
  llvm::LibFunc known{};
  return name.starts_with("__VERIFIER_") || name.starts_with("__isoc") ||
         llvm::is_contained({"rand", "random", "srand", "time"}, name) ||
         library.getLibFunc(name, known);
}

static Role roleOf(StringRef name, bool hasBody, LiftGoal goal) {
  using Names = llvm::StringSwitch<Role>;
  Role standard =
      Names(name)
          .Cases({"abort", "exit", "_exit", "_Exit", "quick_exit"}, Role::Stops)
          .Cases({"setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "getcontext",
                  "vfork"},
                 Role::ReturnsTwice)
          .Case("__VERIFIER_assume", Role::Assumes)
          .Default(Role::Plain);
  if (goal == LiftGoal::Rewrite)
    return hasBody ? Role::Plain : standard;
  Role always = Names(name)
                    .Cases({"reach_error", "__VERIFIER_error", "__assert_fail",
                            "__assert_rtn", "__assert_func", "_wassert"},
                           Role::Fails)
                    .Case("__VERIFIER_assume", Role::Assumes)
                    .Default(Role::Plain);
  if (hasBody || always != Role::Plain)
    return always;
  return Names(name)
      .Cases({"assert", "__VERIFIER_assert", "__CPROVER_assert"}, Role::Asserts)
      .Cases({"assume", "assume_abort_if_not", "__CPROVER_assume"},
             Role::Assumes)
      .Default(standard);
}

void Overview::addSymbol(Operation *op) {
  using LLVM::Linkage;
  Symbol symbol{.op = op};
  Linkage linkage = TypeSwitch<Operation *, Linkage>(op)
                        .Case<LLVM::LLVMFuncOp, LLVM::GlobalOp>(
                            [](auto own) { return own.getLinkage(); })
                        .Default(Linkage::External);
  symbol.isPublic = SymbolTable::getSymbolVisibility(op) !=
                        SymbolTable::Visibility::Private &&
                    linkage != Linkage::Internal && linkage != Linkage::Private;
  // The linker may pick another one.
  symbol.isDefined =
      goal == LiftGoal::Verify ||
      !llvm::is_contained({Linkage::Weak, Linkage::Linkonce, Linkage::Common},
                          linkage);
  if (auto function = dyn_cast<FunctionOpInterface>(op)) {
    symbol.isDefined &= !function.isExternal();
    symbol.role = roleOf(function.getName(), !function.isExternal(), goal);
    symbol.mayAssert =
        symbol.role == Role::Fails || symbol.role == Role::Asserts;
  } else if (auto global = dyn_cast<memref::GlobalOp>(op)) {
    symbol.isWritten = symbol.isPublic || global.isExternal();
  } else {
    symbol.isWritten = symbol.isPublic;
  }
  targets[op] = references.addNode();
  symbols.push_back(symbol);
}

static bool isDirectCall(Operation *op) {
  return isa<func::CallOp, LLVM::CallOp>(op);
}

void Overview::noteUsesOfAddress(Operation *op, Symbol &symbol) {
  Value address = op->getResult(0);
  for (OpOperand &use : address.getUses()) {
    Operation *user = use.getOwner();
    // A function without a prototype is called through its address.
    if (auto call = dyn_cast<LLVM::CallOp>(user);
        call && !call.getCallee() && use.getOperandNumber() == 0 &&
        isa<FunctionOpInterface>(symbol.op))
      targets[user] = symbolOf(op);
    else if (accessedBy(user) != address || storedBy(user) == address)
      symbol.escapes = symbol.isWritten = true;
    else if (storedBy(user))
      symbol.isWritten = true;
  }
}

void Overview::addReferences(Operation *op, SymbolTableCollection *tables) {
  auto function = op->getParentOfType<FunctionOpInterface>();
  unsigned owner = function ? symbolOf(function) : outside;
  if (isa<cf::AssertOp>(op))
    symbols[owner].mayAssert = true;
  if (llvm::is_contained({"affine", "arith", "cf", "index", "scf"},
                         op->getName().getDialectNamespace()) ||
      isa<LLVM::DbgDeclareOp, LLVM::DbgValueOp>(op) || accessedBy(op))
    return;
  bool isAddress = isa<LLVM::AddressOfOp, memref::GetGlobalOp>(op);
  op->getAttrDictionary().walk([&](SymbolRefAttr name) {
    unsigned target =
        tables ? symbolOf(tables->lookupNearestSymbolFrom(op, name)) : outside;
    if (target == outside)
      return;
    if (function)
      references.addEdge(owner, target);
    if (isAddress || isDirectCall(op))
      targets[op] = target;
    if (isAddress)
      noteUsesOfAddress(op, symbols[target]);
    else if (!isDirectCall(op) || !function)
      symbols[target].escapes = symbols[target].isWritten = true;
  });
}

/// Code elsewhere sees the public globals. A module that is rewritten may be a
/// part of any program, so that code may call its functions too.
void Overview::connectOutside() {
  for (auto [number, symbol] : llvm::enumerate(symbols)) {
    if (number == outside)
      continue;
    bool isFunction = isa<FunctionOpInterface>(symbol.op);
    if (isFunction && !symbol.isDefined && symbol.role == Role::Plain &&
        !keepsToItsArguments(cast<FunctionOpInterface>(symbol.op), goal))
      references.addEdge(number, outside);
    if (symbol.isPublic && (!isFunction || goal == LiftGoal::Rewrite))
      references.addEdge(outside, number);
  }
}

Overview::Overview(Operation *root, LiftGoal goal)
    : goal(goal), symbols(1), references(1) {
  root->walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (isa<FunctionOpInterface, LLVM::GlobalOp, memref::GlobalOp>(op))
      addSymbol(op);
  });
  // Other threads may be at work on whatever lies outside the root.
  SymbolTableCollection tables;
  bool hasTable = root->hasTrait<OpTrait::SymbolTable>();
  SmallVector<Operation *> calls;
  root->walk([&](Operation *op) {
    if (op == root)
      return;
    addReferences(op, hasTable ? &tables : nullptr);
    if (isa<CallOpInterface>(op))
      calls.push_back(op);
  });
  std::vector<unsigned> asserting, escaping;
  for (auto [number, symbol] : llvm::enumerate(symbols)) {
    if (symbol.mayAssert && number != outside)
      asserting.push_back(number);
    if (symbol.escapes && isa<FunctionOpInterface>(symbol.op))
      escaping.push_back(number);
  }
  for (auto [symbol, asserts, isShared] :
       llvm::zip(symbols, references.reaching(asserting),
                 references.reachableFrom(escaping))) {
    symbol.mayAssert = asserts;
    symbol.isShared = isShared;
  }
  for (Operation *call : calls)
    if (auto caller = call->getParentOfType<FunctionOpInterface>();
        caller && symbolOf(call) == outside)
      references.addEdge(symbolOf(caller), outside);
  connectOutside();
}

bool Overview::mayAssert(Operation *op) const {
  return op
      ->walk([&](Operation *inner) {
        return isa<cf::AssertOp>(inner) || symbols[symbolOf(inner)].mayAssert
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}
