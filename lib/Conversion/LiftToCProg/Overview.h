#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_OVERVIEW_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_OVERVIEW_H

#include "cprog/Conversion/Lift.h"
#include "cprog/Math/Graph.h"

namespace cprog::lift {

/// What a call does, by the name of the function.
enum class Role : uint8_t {
  Plain,
  Fails,
  Asserts,
  Assumes,
  Stops,
  ReturnsTwice
};

/// Who refers to whom among the functions and globals.
class Overview {
public:
  Overview(mlir::Operation *root, LiftGoal goal);

  struct Symbol {
    /// Null for the code outside.
    mlir::Operation *op = nullptr;
    Role role = Role::Plain;
    /// Whether a call of it is sure to run its body.
    bool isDefined = false;
    bool isPublic = false;
    /// Whether its address gets anywhere but to a call, a load or a store.
    bool escapes = false;
    bool mayAssert = false;
    /// For a global,
    bool isWritten = false;
    /// and whether a function that may run at any time has to do with it.
    bool isShared = false;
  };
  static constexpr unsigned outside = 0;

  /// What a call or an address refers to, as far as that can be told.
  unsigned symbolOf(mlir::Operation *op) const { return targets.lookup(op); }
  /// By symbol, whether a call of this one may lead to it.
  std::vector<bool> reachedFrom(unsigned symbol) const {
    return references.reachableFrom(symbol);
  }
  /// Whether the operation has an assertion inside, or calls one.
  bool mayAssert(mlir::Operation *op) const;

  const LiftGoal goal;
  std::vector<Symbol> symbols;
  /// Its nodes are the symbols.
  Graph references;

private:
  void addSymbol(mlir::Operation *op);
  void addReferences(mlir::Operation *op, mlir::SymbolTableCollection *tables);
  void noteUsesOfAddress(mlir::Operation *op, Symbol &symbol);
  void connectOutside();

  /// A symbol is its own target.
  llvm::DenseMap<mlir::Operation *, unsigned> targets;
};

/// The pointer or the memref that a plain load or store goes through.
mlir::Value accessedBy(mlir::Operation *op);
/// What such a store writes.
mlir::Value storedBy(mlir::Operation *op);
/// Whether an undefined function writes through its arguments at most.
bool keepsToItsArguments(mlir::FunctionOpInterface function, LiftGoal goal);

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_OVERVIEW_H
