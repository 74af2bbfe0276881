// Merges the atoms of a conjunction that compare one form with constants.

#ifndef CPROG_LIB_MATH_FORMBOUNDS_H
#define CPROG_LIB_MATH_FORMBOUNDS_H

#include "cprog/Math/Condition.h"

#include "llvm/ADT/SmallVectorExtras.h"

namespace cprog {

/// Compares `orientation * form + constant` with zero.
struct FormBound {
  Condition::Kind kind;
  int orientation;
  Integer constant;

  friend bool operator==(const FormBound &, const FormBound &) = default;
};
using FormBounds = llvm::SmallVector<FormBound, 4>;

/// As few as have the same conjunction, the lower bound first. Nothing if they
/// contradict each other.
std::optional<FormBounds> fewestBounds(llvm::ArrayRef<FormBound> bounds);

/// Does that to the atoms at `group`, and leaves true in the spare places.
/// `restate` gives the atom for a bound on the form of another atom.
template <typename Atom>
bool mergeBounds(std::vector<Atom> &parts, llvm::ArrayRef<unsigned> group,
                 FormBound (*boundOf)(const Atom &),
                 Atom (*restate)(const Atom &, const FormBound &)) {
  FormBounds given = llvm::map_to_vector<4>(
      group, [&](unsigned position) { return boundOf(parts[position]); });
  std::optional<FormBounds> merged = fewestBounds(given);
  if (!merged)
    return false;
  // Most atoms stay, and to build one anew costs more than all the rest.
  for (auto [k, bound] : llvm::enumerate(*merged)) {
    if (given[k] == bound)
      continue;
    Atom &atom = parts[group[k]];
    if (k + 1 < given.size() && given[k + 1] == bound) {
      std::swap(atom, parts[group[k + 1]]);
      std::swap(given[k], given[k + 1]);
    } else {
      atom = restate(atom, bound);
    }
  }
  for (unsigned position : group.drop_front(merged->size()))
    parts[position] = Atom();
  return true;
}

} // namespace cprog

#endif // CPROG_LIB_MATH_FORMBOUNDS_H
