#ifndef CPROG_LIB_ENGINES_DIAGRAM_FOREST_H
#define CPROG_LIB_ENGINES_DIAGRAM_FOREST_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/HashIndex.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/Allocator.h"

namespace cprog {

/// Remembers the last result for each slot that two numbers hash to.
class ResultCache {
public:
  std::optional<uint32_t> find(uint32_t a, uint32_t b) const {
    const Slot &slot = slots[slotOf(a, b)];
    return slot.a == a && slot.b == b ? std::optional(slot.result)
                                      : std::nullopt;
  }
  /// `a` is not 0.
  uint32_t add(uint32_t a, uint32_t b, uint32_t result);

private:
  struct Slot {
    uint32_t a, b, result;
  };
  size_t slotOf(uint32_t a, uint32_t b) const {
    return (uint64_t{a} << 32 | b) * 0x9e3779b97f4a7c15 >> shift;
  }

  unsigned shift = 54;
  size_t added = 0;
  std::vector<Slot> slots = std::vector<Slot>(size_t{1} << (64 - shift));
};

/// Sets of lists of one length, as decision diagrams that share equal parts.
/// No path skips a level. Once the budget has ended, its results mean nothing.
class Forest {
public:
  using Node = uint32_t;
  /// The empty set, and that of the empty list.
  static constexpr Node none = 0, unit = 1;
  struct Edge {
    int32_t value;
    Node rest;
    friend bool operator==(const Edge &, const Edge &) = default;
  };
  using Edges = llvm::SmallVector<Edge, 8>;

  /// It ends the budget when it grows too large.
  explicit Forest(Budget &budget) : budget(budget) {}

  /// The edges rise by value, and none leads to `none`.
  Node make(llvm::ArrayRef<Edge> edges);
  /// They stay where they are.
  llvm::ArrayRef<Edge> edgesOf(Node node) const { return nodes[node]; }
  bool contains(Node node, llvm::ArrayRef<int32_t> list) const;
  Node unite(Node a, Node b);

private:
  Budget &budget;
  llvm::BumpPtrAllocator memory;
  std::vector<llvm::ArrayRef<Edge>> nodes = {{}, {}};
  HashIndex index;
  ResultCache unions;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_DIAGRAM_FOREST_H
