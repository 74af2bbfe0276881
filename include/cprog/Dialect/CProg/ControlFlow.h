#ifndef CPROG_DIALECT_CPROG_CONTROLFLOW_H
#define CPROG_DIALECT_CPROG_CONTROLFLOW_H

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Math/Graph.h"
#include "cprog/Math/Place.h"

namespace cprog {

/// The meaning of a program as a graph with one edge per statement or choice.
/// The end has no outgoing edge. Any other node has one without a choice, or
/// one per alternative, in their order. A `havoc` has an edge per counter, and
/// the edge of an assertion is the way past it. The parts of `init` and
/// `target` that read inputs are the first and the last edges.
struct ControlFlow {
  explicit ControlFlow(ProgramOp program);

  struct Edge {
    mlir::Operation *op;
    /// Its guard also keeps natural counters from going negative.
    GuardedUpdate step;
    std::optional<Choice> choice;
    /// Stands in place of `step`.
    std::optional<Product> product;
    Inputs inputs;
  };

  static constexpr unsigned start = 0, end = 1;
  Declarations declarations;
  Graph graph;
  std::vector<Edge> edges;
};

} // namespace cprog

#endif // CPROG_DIALECT_CPROG_CONTROLFLOW_H
