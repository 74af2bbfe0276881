#ifndef CPROG_FACTS_BOXES_H
#define CPROG_FACTS_BOXES_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Interval.h"
#include "cprog/Math/Numbering.h"
#include "cprog/System/System.h"

namespace cprog {

/// Interval analysis on the counters, and on the sums that conditions compare.
class BoxAnalysis {
public:
  /// An interval per sum; the first are the counters. None for the empty set.
  using Box = std::optional<std::vector<Interval>>;
  /// By state.
  using Boxes = std::vector<Box>;

  explicit BoxAnalysis(const System &system);

  /// Bounds on what runs reach. Fails if the budget ends.
  std::optional<Boxes> forward(Budget &budget) const;
  /// Bounds on those of the `reached` values that can lead to the target of a
  /// system with the same counters and states.
  std::optional<Boxes> backward(const System &asked, const Boxes &reached,
                                Budget &budget) const;

  Condition describe(const Box &box) const;
  bool contains(const Box &box, llvm::ArrayRef<Integer> values) const;

private:
  using Ranges = std::vector<Interval>;
  using Transfer = llvm::function_ref<Box(const Transition &, const Box &)>;

  Interval evaluate(const Ranges &ranges, const LinearExpr &expr) const;
  bool assumeAtom(Ranges &ranges, const Condition &atom) const;
  Box assume(Box box, const Condition &condition) const;
  /// Has a range for each input of the transition too.
  Box enabling(const Transition &transition, Box box,
               const Condition &guard) const;
  Box after(const Transition &transition, const Box &box) const;
  void widen(Ranges &grown, const Ranges &old) const;
  bool saturate(const System &walked, Boxes &boxes, bool forwards,
                Transfer transfer, Budget &budget) const;

  const System &system;
  Numbering<Vector> sums;
  /// By sum, in order, the bounds that widening tries before infinity.
  std::vector<Values> thresholds;
};

} // namespace cprog

#endif // CPROG_FACTS_BOXES_H
