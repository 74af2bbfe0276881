#ifndef CPROG_MATH_LINEARPROGRAM_H
#define CPROG_MATH_LINEARPROGRAM_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Interval.h"
#include "cprog/Math/Outcome.h"

struct glp_prob;

namespace cprog {

/// The cheapest amounts of some columns that keep each row within its bounds,
/// by GLPK. It is quick after a change of the bounds. It works in floating
/// point, so it only guides, and what it suggests must be checked. A thread may
/// have one at a time.
class LinearProgram {
public:
  explicit LinearProgram(unsigned rows);
  LinearProgram(const LinearProgram &) = delete;
  ~LinearProgram();

  /// An amount is not negative, and nor is a cost.
  void addColumn(const Vector &entries, double cost);
  void bound(unsigned row, const Interval &range);

  /// `Unknown` also if GLPK is missing.
  Outcome solve(Budget &budget);

  /// After `Yes`: the total, and by column its amount and what forcing one more
  /// of it would add to the total at least.
  double cost() const;
  double amountOf(unsigned column) const;
  double penaltyOf(unsigned column) const;
  /// After `No`, by row, a weight in a sum that cannot be within its bounds.
  /// Empty if it knows of none.
  std::vector<double> conflict() const;

private:
  glp_prob *program = nullptr;
  unsigned rows;
  uint64_t entries = 0;
};

} // namespace cprog

#endif // CPROG_MATH_LINEARPROGRAM_H
