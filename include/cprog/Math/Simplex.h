#ifndef CPROG_MATH_SIMPLEX_H
#define CPROG_MATH_SIMPLEX_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Interval.h"
#include "cprog/Math/Outcome.h"

namespace cprog {

/// A rational point: each numerator over one positive denominator.
struct RationalPoint {
  Values numerators;
  Integer denominator = 1;

  bool isInteger(unsigned variable) const {
    return divides(denominator, numerators[variable]);
  }
  Integer floor(unsigned variable) const {
    return numerators[variable] / denominator;
  }
  /// Takes `e != 0` to mean `|e| >= 1`.
  bool satisfies(const Condition &condition) const;
};

/// Linear constraints over the rationals, solved exactly by the revised dual
/// simplex method. Constraints can only be added: branch on a copy.
class Simplex {
public:
  explicit Simplex(unsigned variables) : columns(variables) {}

  /// Takes `==` or `>=`. A sum of several terms gets a slack variable.
  void assume(const Condition &atom);
  void restrict(unsigned variable, const Interval &range);
  /// Prefers points near the bounds given so far. Call it before `solve`.
  void preferSmallValues();

  Outcome solve(Budget &budget);
  /// The solution, slack variables included.
  RationalPoint point() const;

  unsigned numVariables() const { return columns.size(); }
  const Interval &bounds(unsigned i) const { return columns[i].bounds; }
  /// The sums that are 0.
  llvm::ArrayRef<Vector> equations() const { return matrix; }
  /// The cost of a copy.
  size_t size() const;

private:
  struct Column {
    Interval bounds;
    /// Meaningless for a basic variable.
    Integer value;
    /// The row of a basic variable.
    std::optional<unsigned> row;
  };
  /// A row of the inverse basis: a combination of the equations in which the
  /// only basic variable is `basic`, with the positive coefficient `scale`.
  struct Row {
    Vector combination;
    Integer scale;
    unsigned basic;

    void normalise();
  };

  Vector columnOf(unsigned variable) const;
  /// Accounts for a change in what a variable contributes to `residual`.
  void contribute(const Vector &column, const Integer &amount);
  Integer scaledValue(const Row &row) const {
    return -row.combination.dot(residual);
  }
  /// A row whose variable is out of bounds, and the sign of the way back.
  std::optional<std::pair<unsigned, int>> pickLeaving(bool lowestIndex,
                                                      Budget &budget) const;
  Vector expand(const Row &row, Budget &budget) const;
  std::optional<unsigned> pickEntering(const Vector &expanded, int way) const;
  void pivot(unsigned row, int way, unsigned entering, const Vector &expanded,
             Budget &budget);

  std::vector<Column> columns;
  std::vector<Vector> matrix;
  std::vector<Row> rows;
  /// By equation, the sum of its terms in variables that are not basic.
  Values residual;
  Vector reducedCosts;
  bool contradictory = false;
};

} // namespace cprog

#endif // CPROG_MATH_SIMPLEX_H
