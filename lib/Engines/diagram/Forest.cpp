#include "Forest.h"

using namespace cprog;

uint32_t ResultCache::add(uint32_t a, uint32_t b, uint32_t result) {
  constexpr size_t mostSlots = 1 << 22;
  if (++added > slots.size() && slots.size() < mostSlots) {
    --shift;
    for (Slot slot : std::exchange(slots, std::vector<Slot>(2 * slots.size())))
      if (slot.a != 0)
        slots[slotOf(slot.a, slot.b)] = slot;
  }
  slots[slotOf(a, b)] = {a, b, result};
  return result;
}

Forest::Node Forest::make(llvm::ArrayRef<Edge> edges) {
  if (edges.empty() || !budget.spend(8 + edges.size()))
    return none;
  uint64_t mixed = 0;
  for (auto [value, rest] : edges)
    mixed = ((mixed ^ mixed >> 29) + (uint64_t{rest} << 24) + value) *
            0x9e3779b97f4a7c15;
  Node node = nodes.size();
  if (std::optional<Node> known = index.findOrAdd(
          mixed >> 32, node, [&](Node other) { return nodes[other] == edges; }))
    return *known;
  nodes.push_back(edges.copy(memory));
  // The rest is for the tables and caches.
  constexpr uint64_t bytesPerNode = 48;
  if (memory.getBytesAllocated() + bytesPerNode * node > engineBytes * 3 / 4)
    budget.exhaust();
  return node;
}

bool Forest::contains(Node node, llvm::ArrayRef<int32_t> list) const {
  for (int32_t value : list) {
    llvm::ArrayRef<Edge> edges = nodes[node];
    const Edge *edge = std::ranges::lower_bound(edges, value, {}, &Edge::value);
    if (!budget.spend(2) || edge == edges.end() || edge->value != value)
      return false;
    node = edge->rest;
  }
  return node == unit;
}

Forest::Node Forest::unite(Node a, Node b) {
  if (a > b)
    std::swap(a, b);
  if (a == none || a == b || budget.exhausted())
    return b;
  if (std::optional<Node> known = unions.find(a, b))
    return *known;
  llvm::ArrayRef<Edge> left = nodes[a], right = nodes[b];
  Edges edges;
  while (!left.empty() && !right.empty()) {
    if (left[0].value != right[0].value) {
      edges.push_back(
          (left[0].value < right[0].value ? left : right).consume_front());
      continue;
    }
    Edge edge = left.consume_front();
    edges.push_back({edge.value, unite(edge.rest, right.consume_front().rest)});
  }
  llvm::append_range(edges, left.empty() ? right : left);
  return unions.add(a, b, make(edges));
}
