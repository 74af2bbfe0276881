#ifndef CPROG_MATH_PERMUTATIONGROUP_H
#define CPROG_MATH_PERMUTATIONGROUP_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Integer.h"
#include "cprog/Math/Outcome.h"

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
/// Leaves out the fixed points.
std::vector<unsigned> cycleLengths(const Permutation &permutation);
Integer orderOf(const Permutation &permutation);
/// Requires that the exponent is not negative.
Permutation power(Permutation base, Integer exponent);

/// Some generators in a row, `exponent` times.
struct Power {
  std::vector<unsigned> generators;
  Integer exponent;
};

/// A group as a chain of stabilisers (Schreier and Sims). The images of the
/// first `baseSize` points must determine an element.
class PermutationGroup {
public:
  /// Incomplete if the budget runs out.
  PermutationGroup(llvm::ArrayRef<Permutation> generators, unsigned points,
                   unsigned baseSize, Budget &budget);

  bool isComplete() const { return complete; }
  /// Requires that the group is complete.
  Integer order() const;
  /// For each image of this point of the base, an element that gives it and
  /// fixes the earlier points.
  std::vector<Permutation> cosetsAt(unsigned level) const;

  /// Finds an element for which `accepts` holds on every prefix of the images
  /// of the base. It is asked about a prefix only after the shorter ones.
  using Filter = llvm::function_ref<bool(llvm::ArrayRef<unsigned>)>;
  Found<Permutation> search(Filter accepts, Budget &budget) const;
  /// The same, without telling why it found none.
  std::optional<Permutation> find(Filter accepts, Budget &budget) const {
    return search(accepts, budget).ifAny();
  }

  /// Writes an element as a short product, without inverses.
  Found<std::vector<Power>> spell(const Permutation &element,
                                  Budget &budget) const;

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
  Found<Permutation> search(const Permutation &partial, unsigned level,
                            Filter accepts, Budget &budget) const;

  std::vector<Permutation> generators;
  unsigned points;
  std::vector<Level> levels;
  bool complete = false;
};

/// A generator or its inverse.
struct Letter {
  unsigned generator;
  bool inverted;
};

/// Writes a member of the group letter by letter, or fails when the budget
/// ends. `PermutationGroup::spell` manages far larger groups.
std::optional<std::vector<Letter>>
factorise(const Permutation &element, llvm::ArrayRef<Permutation> generators,
          unsigned baseSize, Budget &budget);

} // namespace cprog

#endif // CPROG_MATH_PERMUTATIONGROUP_H
