#ifndef CPROG_LIB_CONVERSION_EXPANSION_H
#define CPROG_LIB_CONVERSION_EXPANSION_H

#include "cprog/Dialect/CProg/ControlFlow.h"

#include "mlir/IR/OwningOpRef.h"

namespace cprog {

/// A program's control flow on its way to the paper's core. A node may now fork
/// without a choice, and the declarations may have counters that the program
/// has not.
class Expansion : Carriers {
public:
  explicit Expansion(ProgramOp program) : flow(program), program(program) {}

  /// An assertion becomes a fork to the end, and the target the guard of the
  /// other way there. The way past an assertion tests nothing: a run that
  /// breaks it has failed earlier, and so answers the question as well.
  void expandAssertions();
  /// Computes each product in a counter of its own, from operands that are not
  /// negative. With `signedFactor`, the second operand may be.
  void expandProducts(bool signedFactor);
  /// Requires that no product is left among them.
  void expandInputs();

  ControlFlow flow;

private:
  using Edge = ControlFlow::Edge;

  /// `replace` connects the two ends of each edge that is `chosen`.
  void rewire(llvm::function_ref<bool(const Edge &)> chosen,
              llvm::function_ref<void(unsigned, unsigned, Edge)> replace);
  void connect(unsigned from, unsigned to, Edge edge);
  /// Returns the new node that the edge leads to.
  unsigned extend(unsigned from, Edge edge);
  /// A counter that is 0 between statements, by its role and rank.
  unsigned helper(llvm::StringRef role, unsigned rank, bool natural = false);
  unsigned multiply(unsigned node, mlir::Operation *op, const Input &operands,
                    unsigned result, bool signedFactor);
  bool isNeverNegative(const LinearExpr &expr) const;

  bool isNatural(unsigned counter) const override {
    return flow.declarations.natural[counter];
  }
  unsigned spare(unsigned rank, bool natural) override {
    return helper(natural ? "count" : "input", rank, natural);
  }

  ProgramOp program;
  std::map<std::pair<llvm::StringRef, unsigned>, unsigned> helpers;
  std::vector<mlir::OwningOpRef<CounterOp>> helperOps;
};

} // namespace cprog

#endif // CPROG_LIB_CONVERSION_EXPANSION_H
