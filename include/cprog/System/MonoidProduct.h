#ifndef CPROG_SYSTEM_MONOIDPRODUCT_H
#define CPROG_SYSTEM_MONOIDPRODUCT_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Numbering.h"
#include "cprog/System/System.h"

namespace cprog {

/// Pairs each state with the product of the matrices that a run still applies
/// after it (Theorem 3.1). On these pairs every transition adds a constant
/// vector. Only some rows of the products are kept.
class MonoidProduct {
public:
  /// In the direction of the transition.
  struct Edge {
    unsigned from, to, transition;
    /// What it adds to the final values, in the kept rows.
    Vector effect;
  };

  /// Walks backwards from the pairs of `exits` and the identity, which get the
  /// first numbers, along the transitions that `follows` accepts. It stops
  /// adding pairs at `limit`.
  MonoidProduct(const System &system, const Graph &graph,
                llvm::ArrayRef<unsigned> exits, std::vector<unsigned> rows,
                llvm::function_ref<bool(const Transition &)> follows,
                size_t limit, Budget &budget);

  unsigned size() const { return pairs.size(); }
  unsigned stateOf(unsigned pair) const { return pairs[pair].back(); }
  /// The row of a pair's matrix for `rows[i]`.
  const Vector &rowOf(unsigned pair, unsigned i) const {
    return forms[pairs[pair][i]];
  }

  std::vector<unsigned> rows;
  std::vector<Edge> edges;
  bool isComplete = true;

private:
  Numbering<Vector> forms;
  /// The numbers of the rows, then the state.
  Numbering<std::vector<unsigned>> pairs;
};

} // namespace cprog

#endif // CPROG_SYSTEM_MONOIDPRODUCT_H
