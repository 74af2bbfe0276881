#ifndef CPROG_MATH_REDUCEDBASIS_H
#define CPROG_MATH_REDUCEDBASIS_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Vector.h"

namespace cprog {

/// A lattice basis of short, nearly orthogonal vectors, by the algorithm of
/// Lenstra, Lenstra and Lovász. Floating point only picks the integer steps, so
/// the lattice stays the same even where rounding spoils the reduction.
class ReducedBasis {
public:
  /// A coordinate counts in a length with its weight.
  ReducedBasis(llvm::ArrayRef<Vector> basis, std::vector<double> weights,
               Budget &budget);

  std::vector<Vector> vectors() const;
  /// Subtracts a member of the lattice that is close to `vector` (Babai).
  Vector shorten(const Vector &vector, Budget &budget) const;

private:
  using Real = std::vector<double>;

  Real toReal(const Values &vector) const;
  void shorten(Values &vector, unsigned usable, Budget &budget) const;
  void orthogonalise(unsigned k);

  std::vector<double> weights, squaredLengths;
  std::vector<Values> rows;
  std::vector<Real> approximate, orthogonal;
};

} // namespace cprog

#endif // CPROG_MATH_REDUCEDBASIS_H
