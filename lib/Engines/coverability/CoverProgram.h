#ifndef CPROG_LIB_ENGINES_COVERABILITY_COVERPROGRAM_H
#define CPROG_LIB_ENGINES_COVERABILITY_COVERPROGRAM_H

#include "cprog/Facts/PetriNet.h"
#include "cprog/Math/LinearProgram.h"
#include "cprog/Math/Numbering.h"

namespace cprog {

/// Says that no reachable marking has `weights · marking > limit`.
struct LinearBound {
  Vector weights;
  Integer limit;
};

/// The rational relaxation of a net, as an incremental linear program.
/// A transfer becomes a rule that moves one token, any number of times.
class CoverProgram {
public:
  explicit CoverProgram(const PetriNet &net);

  struct Estimate {
    /// A bound that the marking breaks, checked in exact arithmetic.
    std::optional<LinearBound> refutation;
    /// Otherwise the fewest firings that cover it, if GLPK found them.
    std::optional<double> distance;
  };
  Estimate estimate(const Vector &marking, Budget &budget);

  /// How often a rule fires in the last estimate.
  double firings(unsigned rule) const;

private:
  unsigned addColumn(Vector effect, double cost);
  void setDemand(unsigned place, const Integer &tokens);
  std::optional<LinearBound> farkasBound(const Vector &marking) const;

  const PetriNet &net;
  /// By row, and the other way round.
  std::vector<unsigned> places;
  std::vector<std::optional<unsigned>> rows;
  LinearProgram program;
  Numbering<Vector> columns;
  /// By rule.
  std::vector<unsigned> ruleColumns;
  Vector demanded;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_COVERABILITY_COVERPROGRAM_H
