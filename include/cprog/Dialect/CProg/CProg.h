#ifndef CPROG_DIALECT_CPROG_CPROG_H
#define CPROG_DIALECT_CPROG_CPROG_H

#include "cprog/Dialect/Common/CounterTable.h"

#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/OpDefinition.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/IR/SymbolTable.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

namespace cprog {

/// The state of the run. Whatever may block, jump or choose writes it.
struct ControlResource : mlir::SideEffects::Resource::Base<ControlResource> {
  llvm::StringRef getName() final { return "CProgControl"; }
};

class ChooseOp;
class IfOp;
class LoopOp;
class ProgramOp;
class WhileOp;

} // namespace cprog

#include "cprog/Dialect/CProg/CProgDialect.h.inc"

#define GET_TYPEDEF_CLASSES
#include "cprog/Dialect/CProg/CProgTypes.h.inc"

#define GET_ATTRDEF_CLASSES
#include "cprog/Dialect/CProg/CProgAttrs.h.inc"

#define GET_OP_CLASSES
#include "cprog/Dialect/CProg/CProgOps.h.inc"

namespace cprog {

bool hasAssertions(ProgramOp program);
/// False for a program that asks only about its assertions.
bool asksForEnd(ProgramOp program);

/// The declarations of a program, with its counters numbered in their order.
struct Declarations {
  explicit Declarations(ProgramOp program);

  /// The condition of an operation, in this numbering.
  template <typename Op>
  Condition conditionOf(Op op) const {
    return table.read(op.getCondition().getValue(), op);
  }
  /// The quotients and products that an operation's expressions read.
  Inputs inputsOf(mlir::Operation *op) const;
  /// The meaning of an update, a test or a transfer, leaving aside that a
  /// natural counter may block it. Nothing for any other operation.
  std::optional<GuardedUpdate> stepOf(mlir::Operation *op) const;

  CounterTable table;
  std::vector<CounterOp> counters;
  std::vector<bool> natural;
  /// Includes the counters that start at 0, and the bounds of natural ones.
  Condition init;
  /// False if the program asks only about its assertions.
  Condition target;

  struct Test {
    mlir::Operation *op;
    Condition condition;
  };
  /// The parts of the two that read inputs, which they leave out.
  std::vector<Test> initTests, targetTests;
};

} // namespace cprog

#endif // CPROG_DIALECT_CPROG_CPROG_H
