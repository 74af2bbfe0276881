#ifndef CPROG_MATH_GRAPH_H
#define CPROG_MATH_GRAPH_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

#include <optional>
#include <vector>

namespace cprog {

/// A directed multigraph whose nodes and edges are numbered from 0.
class Graph {
public:
  explicit Graph(unsigned nodes = 0) : leaving(nodes), entering(nodes) {}

  unsigned addNode();
  unsigned addEdge(unsigned from, unsigned to);

  unsigned numNodes() const { return leaving.size(); }
  unsigned numEdges() const { return ends.size(); }
  unsigned source(unsigned edge) const { return ends[edge].first; }
  unsigned target(unsigned edge) const { return ends[edge].second; }
  llvm::ArrayRef<unsigned> outgoing(unsigned n) const { return leaving[n]; }
  llvm::ArrayRef<unsigned> incoming(unsigned n) const { return entering[n]; }

  std::vector<bool> reachableFrom(llvm::ArrayRef<unsigned> roots) const;
  /// The nodes from which a path leads to one of `roots`.
  std::vector<bool> reaching(llvm::ArrayRef<unsigned> roots) const;
  /// The edges of a shortest path.
  std::optional<std::vector<unsigned>> shortestPath(unsigned from,
                                                    unsigned to) const;
  /// The nodes that `roots` lead to, in the order in which a depth-first search
  /// leaves them. `onBackEdge` gets each edge to a node that it has not left
  /// yet.
  std::vector<unsigned>
  postOrder(llvm::ArrayRef<unsigned> roots,
            llvm::function_ref<void(unsigned)> onBackEdge = nullptr) const;

private:
  std::vector<bool> flood(llvm::ArrayRef<unsigned> roots, bool forwards) const;

  std::vector<std::pair<unsigned, unsigned>> ends;
  std::vector<llvm::SmallVector<unsigned, 2>> leaving, entering;
};

/// The strongly connected components of a graph. No edge leads to a component
/// with a lower number.
struct Components {
  explicit Components(const Graph &graph);

  bool together(unsigned a, unsigned b) const { return of[a] == of[b]; }

  /// By node.
  std::vector<unsigned> of;
  /// By component.
  std::vector<llvm::SmallVector<unsigned, 2>> members;
};

} // namespace cprog

#endif // CPROG_MATH_GRAPH_H
