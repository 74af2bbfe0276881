#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_RANGES_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_RANGES_H

#include "cprog/Math/Interval.h"

#include "llvm/ADT/DenseMap.h"

namespace cprog::lift {

/// What is known at a point: bounds on variables, and on the few sums that
/// tests and assignments have shown.
class Ranges {
public:
  Interval of(const LinearExpr &expr) const { return of(expr, 1); }
  /// Replaces the atoms whose truth is known.
  Condition decide(const Condition &condition) const;
  Condition asCondition() const;

  /// Fails if the condition cannot hold. This then means nothing.
  [[nodiscard]] bool assume(const Condition &condition);
  /// `value` is over the old values, or null for one that has no such form.
  void assign(unsigned variable, const Interval &range,
              const LinearExpr *value = nullptr);
  void forget(llvm::function_ref<bool(unsigned)> isForgotten);

  bool contains(const Ranges &other) const;
  void include(const Ranges &other);
  /// The same in large steps, of which there are only few. A variable never
  /// leaves its limit.
  void widen(const Ranges &other, llvm::function_ref<Interval(unsigned)> limit);

private:
  /// The first factor is positive.
  struct Sum {
    Vector terms;
    Interval range;
  };

  /// Looks through so many sums in a row.
  Interval of(const LinearExpr &expr, unsigned depth) const;
  bool restrict(const LinearExpr &expr, const Interval &range);
  void addSum(const LinearExpr &expr, Interval range);

  llvm::SmallDenseMap<unsigned, Interval, 8> bounds;
  std::vector<Sum> sums;
};

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_RANGES_H
