#ifndef CPROG_LIB_ENGINES_STATE_EQUATION_ESTIMATOR_H
#define CPROG_LIB_ENGINES_STATE_EQUATION_ESTIMATOR_H

#include "cprog/Math/LinearProgram.h"
#include "cprog/System/Net.h"

namespace cprog {

/// The fewest firings from a marking into a convex set, over the rationals and
/// in floating point.
class Estimator {
public:
  Estimator(const Net &net, const Condition &cube);

  /// Nothing if it sees no way.
  std::optional<double> estimate(const Values &marking, Budget &budget);

  /// In the last estimate: how often one of `rules` fires, and what it would
  /// add at least to fire it if it does not.
  double firingsOf(unsigned rule) const {
    return program.amountOf(columns[rule]);
  }
  double penaltyOf(unsigned rule) const {
    return program.penaltyOf(columns[rule]);
  }

  /// Those that a run into the set may have.
  const std::vector<unsigned> rules;

private:
  struct Row {
    Vector sum;
    Interval range;
    /// In the last marking.
    std::optional<Integer> value;
  };

  std::vector<Row> rowsFor(const Net &net, const Condition &cube) const;

  std::vector<Row> rows;
  LinearProgram program;
  /// By rule.
  std::vector<unsigned> columns;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_STATE_EQUATION_ESTIMATOR_H
