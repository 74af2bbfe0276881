#include "cprog/Math/Graph.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using namespace cprog;

static constexpr unsigned none = ~0U;

unsigned Graph::addNode() {
  leaving.emplace_back();
  entering.emplace_back();
  return leaving.size() - 1;
}

unsigned Graph::addEdge(unsigned from, unsigned to) {
  leaving[from].push_back(ends.size());
  entering[to].push_back(ends.size());
  ends.emplace_back(from, to);
  return ends.size() - 1;
}

std::vector<bool> Graph::flood(llvm::ArrayRef<unsigned> roots,
                               bool forwards) const {
  std::vector<bool> seen(numNodes());
  std::vector<unsigned> pending(roots.begin(), roots.end());
  while (!pending.empty()) {
    unsigned node = pending.back();
    pending.pop_back();
    if (seen[node])
      continue;
    seen[node] = true;
    for (unsigned edge : forwards ? outgoing(node) : incoming(node))
      pending.push_back(forwards ? target(edge) : source(edge));
  }
  return seen;
}

std::vector<bool> Graph::reachableFrom(llvm::ArrayRef<unsigned> roots) const {
  return flood(roots, /*forwards=*/true);
}

std::vector<bool> Graph::reaching(llvm::ArrayRef<unsigned> roots) const {
  return flood(roots, /*forwards=*/false);
}

std::optional<std::vector<unsigned>> Graph::shortestPath(unsigned from,
                                                         unsigned to) const {
  std::vector<unsigned> firstEdge(numNodes(), none), queue{to};
  auto isSeen = [&](unsigned n) { return n == to || firstEdge[n] != none; };
  for (size_t next = 0; next < queue.size() && !isSeen(from); ++next)
    for (unsigned edge : incoming(queue[next]))
      if (!isSeen(source(edge))) {
        firstEdge[source(edge)] = edge;
        queue.push_back(source(edge));
      }
  if (!isSeen(from))
    return std::nullopt;
  std::vector<unsigned> path;
  for (unsigned node = from; node != to; node = target(path.back()))
    path.push_back(firstEdge[node]);
  return path;
}

std::vector<unsigned>
Graph::postOrder(llvm::ArrayRef<unsigned> roots,
                 llvm::function_ref<void(unsigned)> onBackEdge) const {
  enum class Visit : uint8_t { Never, Open, Done };
  std::vector<unsigned> order;
  std::vector<Visit> visits(numNodes(), Visit::Never);
  llvm::SmallVector<std::pair<unsigned, llvm::ArrayRef<unsigned>>> path;
  auto enter = [&](unsigned node) {
    if (visits[node] != Visit::Never)
      return;
    visits[node] = Visit::Open;
    path.emplace_back(node, outgoing(node));
  };
  for (unsigned root : roots) {
    for (enter(root); !path.empty();) {
      auto &[node, edges] = path.back();
      if (edges.empty()) {
        visits[node] = Visit::Done;
        order.push_back(node);
        path.pop_back();
        continue;
      }
      unsigned edge = edges.consume_front();
      if (onBackEdge && visits[target(edge)] == Visit::Open)
        onBackEdge(edge);
      enter(target(edge));
    }
  }
  return order;
}

// Kosaraju's algorithm.
Components::Components(const Graph &graph) : of(graph.numNodes(), none) {
  std::vector<unsigned> order =
      graph.postOrder(llvm::to_vector(llvm::seq(graph.numNodes())));
  for (unsigned root : llvm::reverse(order)) {
    if (of[root] != none)
      continue;
    of[root] = members.size();
    auto &nodes = members.emplace_back(1, root);
    for (size_t next = 0; next < nodes.size(); ++next)
      for (unsigned edge : graph.incoming(nodes[next]))
        if (of[graph.source(edge)] == none) {
          of[graph.source(edge)] = of[root];
          nodes.push_back(graph.source(edge));
        }
  }
}
