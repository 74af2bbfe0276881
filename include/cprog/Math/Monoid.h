#ifndef CPROG_MATH_MONOID_H
#define CPROG_MATH_MONOID_H

#include "cprog/Math/Numbering.h"
#include "cprog/Math/PermutationGroup.h"
#include "cprog/Math/Simplex.h"
#include "cprog/Math/Update.h"

namespace cprog {

/// The paper's classes, in the order in which they are tried.
enum class MatrixClass : uint8_t {
  ZVass,
  Reset,
  Permutation,
  Transfer,
  Copy,
  Copyless,
  Finite,
  AllOnes,
  Monogenic,
  Affine
};

llvm::StringRef nameOf(MatrixClass matrixClass);

/// The first class up to `Copyless` that the entries show, if there is one.
/// Each of them has a finite monoid.
std::optional<MatrixClass> classByShape(llvm::ArrayRef<Update> matrices);

/// Whether this is a power of the all-ones matrix, the identity included.
bool isPowerOfAllOnes(const Update &matrix, unsigned dimension);

/// The rows of all products of some updates, and how each update maps them.
struct RowOrbit {
  /// Fails if there are more than `limit` rows.
  static std::optional<RowOrbit> of(llvm::ArrayRef<Update> updates,
                                    size_t limit, Budget &budget);

  /// The counters that the updates mention. Their unit rows come first.
  std::vector<unsigned> counters;
  Numbering<LinearExpr> rows;
  /// By update, the row that each row is pulled back to.
  std::vector<Permutation> actions;

  /// Whether every action is a bijection.
  bool isGroup() const;
  /// The number of different products, the empty one included.
  std::optional<Integer> countProducts(Budget &budget) const;
  /// The largest absolute value of an entry of a product.
  Integer norm() const;
};

/// Numbers of matrices, in the order in which they are applied.
using MatrixWord = std::vector<unsigned>;

struct Finiteness {
  Outcome isFinite = Outcome::Unknown;
  /// For an infinite monoid, a product whose powers never repeat.
  MatrixWord witness;
};

/// Decides, within the budget, whether the matrices generate a finite monoid.
/// Without FLINT it may give up on negative entries.
Finiteness decideFiniteness(llvm::ArrayRef<Update> matrices, Budget &budget);

/// The same for non-negative matrices, in polynomial time.
Finiteness weberSeidl(llvm::ArrayRef<Update> matrices, Budget &budget);

/// Whether two powers of the matrix are equal. `Unknown` without FLINT.
Outcome powersRepeat(const Update &matrix);

/// The counters that the updates read or write, in increasing order.
std::vector<unsigned> countersOf(llvm::ArrayRef<Update> updates);

} // namespace cprog

#endif // CPROG_MATH_MONOID_H
