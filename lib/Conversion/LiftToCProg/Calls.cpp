#include "Translator.h"

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

static FunctionOpInterface functionOf(const Overview &overview,
                                      unsigned symbol) {
  return cast_if_present<FunctionOpInterface>(overview.symbols[symbol].op);
}

static bool takesArgumentsOf(FunctionOpInterface function, Operation *call) {
  return llvm::equal(function.getArgumentTypes(),
                     cast<CallOpInterface>(call).getArgOperands().getTypes());
}

void Translator::translateBody(unsigned symbol, ArrayRef<Operand> arguments,
                               Leave leave) {
  FunctionOpInterface function = functionOf(overview, symbol);
  bool isCalled = frame->symbol != Overview::outside;
  // To the user, a helper of the verifier or of a header is one statement.
  bool isHidden =
      isCalled &&
      (frame->isHidden || !findPosition(function.getLoc(), file) ||
       function.getName().starts_with("__VERIFIER_") ||
       llvm::is_contained({"assert", "assume", "assume_abort_if_not"},
                          function.getName()));
  Frame inner{frame, symbol, isCalled ? at : nullptr, isHidden};
  llvm::SaveAndRestore inside(frame, &inner);
  llvm::SaveAndRestore here(at);
  locate(function.getLoc());
  Operands own(arguments);
  for (auto [i, argument] : llvm::enumerate(own)) {
    // The callee gets a copy.
    if (function.getArgAttr(i, LLVM::LLVMDialect::getByValAttrName())) {
      expose(argument);
      argument.address.reset();
    }
  }
  translateRegion(function.getFunctionBody(), own, leave);
}

void Translator::enter(FunctionOpInterface entry) {
  locate(entry.getLoc());
  Operands arguments;
  for (BlockArgument argument : entry.getArguments())
    arguments.push_back(
        anyFor(argument, Kind::Argument,
               "arg" + std::to_string(argument.getArgNumber())));
  translateBody(overview.symbolOf(entry), arguments, [&](Operation *last) {
    if (last)
      translateOpaqueRegions(last);
    stop();
  });
}

void Translator::descendInto(unsigned symbol, ArrayRef<Operand> arguments) {
  if (!sharedCopies.contains(symbol))
    sharedCopies[symbol] =
        junctionFor(functionOf(overview, symbol).getArguments());
  jump(sharedCopies[symbol], arguments);
}

void Translator::enterEscapedFunctions() {
  for (auto [symbol, info] : llvm::enumerate(overview.symbols)) {
    auto function = dyn_cast_if_present<FunctionOpInterface>(info.op);
    if (!function || !info.escapes || !info.mayAssert)
      continue;
    maybe([&] {
      locate(function.getLoc());
      std::string what =
          ("a call of '" + function.getName() + "' through its address").str();
      doubt(what);
      if (info.role != Role::Plain) {
        assertThat(0, function);
        return stop();
      }
      Operands arguments;
      for (Value argument : function.getArguments())
        arguments.push_back(anyFor(argument, Kind::Unmodelled, "", what));
      descendInto(symbol, arguments);
    });
  }
}

bool Translator::mayInline(unsigned symbol, Operation *op) const {
  constexpr size_t mostOperations = 50'000;
  constexpr unsigned deepest = 200;
  FunctionOpInterface function = functionOf(overview, symbol);
  for (const Frame *active = frame; active; active = active->caller)
    if (active->symbol == symbol)
      return false;
  return operations < mostOperations && nesting < deepest &&
         takesArgumentsOf(function, op) &&
         (op->use_empty() ||
          llvm::equal(function.getResultTypes(), op->getResultTypes()));
}

void Translator::callUndefined(unsigned symbol, Operation *op) {
  FunctionOpInterface function = functionOf(overview, symbol);
  auto takesNoPointer = [](Type type) { return type.isIntOrIndexOrFloat(); };
  if (!function || !keepsToItsArguments(function, overview.goal) ||
      !llvm::all_of(op->getOperandTypes(), takesNoPointer))
    clobber(symbol);
  if (!function || !function.isExternal()) {
    // It may as well be a function of this module, and never return.
    doubt("a call of an unknown function");
    return leaveOpen(op->getResults(), "the result of an unknown function");
  }
  StringRef name = function.getName();
  name.consume_front("__VERIFIER_");
  for (Value value : op->getResults())
    bind(value, anyFor(value, Kind::Input, name));
}

void Translator::call(unsigned symbol, Operation *op,
                      const Operands &arguments) {
  FunctionOpInterface function = functionOf(overview, symbol);
  if (mayInline(symbol, op)) {
    Junction after =
        junctionFor(op->use_empty() ? ValueRange() : op->getResults());
    translateBody(symbol, arguments, [&](Operation *last) {
      if (last && last->hasTrait<OpTrait::ReturnLike>())
        return jump(after, handOn(last->getOperands()));
      if (last)
        translateOther(last);
      stop();
    });
    current = after.node;
    return bind(op->getResults(), valuesAt(after));
  }
  bool isRecursive = overview.reachedFrom(symbol)[frame->symbol];
  std::string what =
      (Twine(isRecursive ? "the recursive call of '" : "the call of '") +
       function.getName() + "'")
          .str();
  llvm::for_each(arguments, [&](const Operand &argument) { expose(argument); });
  if (overview.symbols[symbol].mayAssert) {
    maybe([&] {
      if (takesArgumentsOf(function, op))
        return descendInto(symbol, arguments);
      doubt(what);
      Operands any;
      for (Value argument : function.getArguments())
        any.push_back(anyFor(argument, Kind::Unmodelled, "", what));
      descendInto(symbol, any);
    });
  }
  doubt(what);
  clobber(symbol);
  leaveOpen(op->getResults(), what);
}

void Translator::translateCall(Operation *op) {
  unsigned symbol = overview.symbolOf(op);
  const Overview::Symbol &callee = overview.symbols[symbol];
  OperandRange values = cast<CallOpInterface>(op).getArgOperands();
  Operands arguments = handOn(values);
  if (callee.role == Role::Plain && callee.isDefined)
    return call(symbol, op, arguments);
  auto condition = [&] {
    unsigned bits = values.empty() ? 0 : bitsOf(values[0].getType());
    return bits > 0 ? !equal(use(values[0]), 0, bits)
                    : havoc({.word = {1}}, Kind::Unmodelled,
                            "a condition that is no integer");
  };
  switch (callee.role) {
  case Role::Plain:
    llvm::for_each(arguments,
                   [&](const Operand &argument) { expose(argument); });
    return callUndefined(symbol, op);
  case Role::Fails:
    assertThat(0, op);
    [[fallthrough]];
  case Role::Stops:
    stop();
    break;
  case Role::Asserts:
    assertThat(condition(), op);
    break;
  case Role::Assumes:
    add({.kind = Kind::Assume, .term = condition()});
    break;
  case Role::ReturnsTwice:
    clobber(Overview::outside, /*reachesLocals=*/true);
  }
  leaveOpen(op->getResults(),
            "the result of '" + functionOf(overview, symbol).getName() + "'");
}
