#ifndef CPROG_LIB_ENGINES_COVERABILITY_STATEEQUATION_H
#define CPROG_LIB_ENGINES_COVERABILITY_STATEEQUATION_H

#include "cprog/Facts/PetriNet.h"
#include "cprog/Math/Numbering.h"

struct glp_prob;

namespace cprog {

/// Says that no reachable marking has `weights · marking > limit`.
struct LinearBound {
  Vector weights;
  Integer limit;
};

/// The rational relaxation of a net, as an incremental linear program in GLPK.
/// A transfer becomes a rule that moves one token, any number of times.
class StateEquation {
public:
  explicit StateEquation(const PetriNet &net);
  StateEquation(const StateEquation &) = delete;
  ~StateEquation();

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
  void addColumn(Vector effect, double cost);
  void setDemand(unsigned place, const Integer &tokens);
  std::optional<LinearBound> farkasBound(const Vector &marking) const;

  const PetriNet &net;
  glp_prob *program = nullptr;
  /// By place, its row from 1, or 0 if it has none.
  std::vector<int> rows;
  std::vector<unsigned> places;
  Numbering<Vector> columns;
  /// By rule.
  std::vector<int> ruleColumns;
  Vector demanded;
  uint64_t entries = 0;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_COVERABILITY_STATEEQUATION_H
