#ifndef CPROG_MATH_PERMUTATIONGROUP_H
#define CPROG_MATH_PERMUTATIONGROUP_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Integer.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <map>

namespace cprog {

/// The image of each point.
using Permutation = std::vector<unsigned>;

Permutation identityPermutation(unsigned points);
/// First `a`, then `b`.
Permutation compose(const Permutation &a, const Permutation &b);
Permutation inverse(const Permutation &permutation);
Integer orderOf(const Permutation &permutation);

/// A group as a chain of stabilisers (Schreier and Sims). The images of the
/// first `baseSize` points must determine an element.
class PermutationGroup {
public:
  /// Incomplete if the budget runs out.
  PermutationGroup(llvm::ArrayRef<Permutation> generators, unsigned points,
                   unsigned baseSize, Budget &budget);

  Integer order() const;

  /// Finds an element for which `accepts` holds on every prefix of the images
  /// of the base. It is asked about a prefix only after the shorter ones.
  using Filter = llvm::function_ref<bool(llvm::ArrayRef<unsigned>)>;
  std::optional<Permutation> find(Filter accepts, Budget &budget) const;

private:
  struct Coset {
    Permutation element, inverted;
  };
  /// Describes the elements that fix the earlier base points.
  struct Level {
    std::vector<Permutation> generators;
    /// By the image of this level's point.
    std::map<unsigned, Coset> cosets;
  };

  bool contains(Permutation element, unsigned level, Budget &budget) const;
  void add(const Permutation &element, unsigned level, Budget &budget);
  std::optional<Permutation> find(const Permutation &partial, unsigned level,
                                  Filter accepts, Budget &budget) const;

  unsigned points;
  std::vector<Level> levels;
};

/// A generator or its inverse.
struct Letter {
  unsigned generator;
  bool inverted;
};

/// Writes a member of the group as a short product (Minkwitz's method). The
/// words that a stabiliser chain yields by itself grow exponentially.
std::optional<std::vector<Letter>>
factorise(const Permutation &element, llvm::ArrayRef<Permutation> generators,
          unsigned baseSize, Budget &budget);

} // namespace cprog

#endif // CPROG_MATH_PERMUTATIONGROUP_H
