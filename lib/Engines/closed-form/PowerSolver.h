#ifndef CPROG_LIB_ENGINES_CLOSEDFORM_POWERSOLVER_H
#define CPROG_LIB_ENGINES_CLOSEDFORM_POWERSOLVER_H

#include "Geometric.h"

#include "cprog/Smt/PolynomialSolver.h"

#include <list>

namespace cprog {

/// A `PolynomialSolver` for a formula in which some variables are powers. It
/// tries the small values of one exponent, and tries to refute all others.
class PowerSolver {
public:
  PowerSolver(Formula formula, std::vector<Exponential> powers,
              unsigned variables);

  Solution advance(Budget &budget);
  std::string argument() const;

private:
  struct Instance;

  void findExponents(Budget &budget);
  void addInstance(Budget &budget);
  std::optional<Values> advanceInstances(uint64_t units, Budget &budget);

  Formula formula;
  std::vector<Exponential> powers;
  unsigned variables, round = 0;
  /// Without powers.
  std::optional<PolynomialSolver> plain;
  /// The values of the first exponent that have no instance, and are not ruled
  /// out.
  std::optional<Interval> tail;
  std::list<Instance> instances;
  std::string tailArgument;
};

struct PowerSolver::Instance {
  Integer exponent;
  PowerSolver solver;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_CLOSEDFORM_POWERSOLVER_H
