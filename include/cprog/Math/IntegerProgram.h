#ifndef CPROG_MATH_INTEGERPROGRAM_H
#define CPROG_MATH_INTEGERPROGRAM_H

#include "cprog/Math/Simplex.h"

namespace cprog {

struct Solution {
  Outcome outcome = Outcome::Unknown;
  /// One per variable, after `Yes`.
  Values values;

  bool exists() const { return outcome == Outcome::Yes; }
  bool isImpossible() const { return outcome == Outcome::No; }
};

/// Looks for integers that satisfy a condition, and prefers small ones. It is
/// strong on equalities with large numbers, and weak on many disjunctions. It
/// may give up before the budget ends.
Solution solveLinear(const Condition &condition, unsigned variables,
                     Budget &budget);

/// Looks for an integer point among the solutions of a solved `Simplex`.
Solution findIntegerPoint(const Simplex &relaxation, Budget &budget);

} // namespace cprog

#endif // CPROG_MATH_INTEGERPROGRAM_H
