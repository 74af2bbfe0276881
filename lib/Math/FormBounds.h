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

/// Gives `merge` the positions of each group of several atoms with one form,
/// in ascending order. Fails as soon as `merge` does.
template <typename Atom, typename Compare, typename Merge>
bool mergeGroups(const std::vector<Atom> &parts, Compare compareForms,
                 Merge merge) {
  llvm::SmallVector<unsigned> order;
  for (unsigned i = 0; i < parts.size(); ++i)
    if (parts[i].isAtom())
      order.push_back(i);
  // Mostly they come in order, and all differ.
  if (llvm::adjacent_find(order, [&](unsigned a, unsigned b) {
        return compareForms(parts[a], parts[b]) >= 0;
      }) == order.end())
    return true;
  llvm::sort(order, [&](unsigned a, unsigned b) {
    std::strong_ordering forms = compareForms(parts[a], parts[b]);
    return forms != 0 ? forms < 0 : a < b;
  });
  for (llvm::ArrayRef<unsigned> rest = order; !rest.empty();) {
    llvm::ArrayRef<unsigned> group = rest.take_while([&](unsigned i) {
      return i == rest[0] || compareForms(parts[i], parts[rest[0]]) == 0;
    });
    rest = rest.drop_front(group.size());
    if (group.size() > 1 && !merge(group))
      return false;
  }
  return true;
}

} // namespace cprog

#endif // CPROG_LIB_MATH_FORMBOUNDS_H
