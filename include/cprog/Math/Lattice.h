#ifndef CPROG_MATH_LATTICE_H
#define CPROG_MATH_LATTICE_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/LinearExpr.h"

#include <map>

namespace cprog {

/// The integer combinations of some vectors, kept in Hermite normal form.
class Lattice {
public:
  /// Returns whether the lattice grew.
  bool insert(Vector vector, Budget &budget);
  /// The same vector for all that differ by a member, and 0 for the members.
  Vector reduce(Vector vector, Budget &budget) const;
  /// By the index of their first entries, which are positive.
  const std::map<unsigned, Vector> &basis() const { return rows; }

private:
  void reduceFrom(Vector &vector, unsigned index, Budget &budget) const;

  std::map<unsigned, Vector> rows;
};

/// Says that `expr` is a multiple of `modulus`, which may be 0.
struct Congruence {
  LinearExpr expr;
  Integer modulus;

  friend bool operator==(const Congruence &, const Congruence &) = default;
  friend llvm::hash_code hash_value(const Congruence &congruence) {
    return llvm::hash_combine(congruence.expr, congruence.modulus);
  }
};

/// A point, plus any member of a lattice.
struct AffineLattice {
  Vector point;
  Lattice directions;

  /// Keeps the points where `expr` is 0. Returns false if there are none.
  bool intersect(const LinearExpr &expr, Budget &budget);
  /// Congruences that hold at its points and nowhere else.
  std::vector<Congruence> congruences(unsigned dimension) const;
};

/// Recombines `basis` and moves `point` along it, so that they give exactly
/// those of their points where `expr` is 0. Returns false if there are none.
bool restrictToZeros(Vector &point, std::vector<Vector> &basis,
                     const LinearExpr &expr, Budget &budget);

} // namespace cprog

#endif // CPROG_MATH_LATTICE_H
