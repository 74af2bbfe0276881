#include "cprog/Math/Monoid.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

std::vector<unsigned> cprog::countersOf(llvm::ArrayRef<Update> updates) {
  std::vector<unsigned> counters;
  for (const Update &update : updates)
    update.forEachVariable([&](unsigned i) { counters.push_back(i); });
  llvm::sort(counters);
  counters.erase(llvm::unique(counters), counters.end());
  return counters;
}

std::optional<RowOrbit> RowOrbit::of(llvm::ArrayRef<Update> updates,
                                     size_t limit, Budget &budget) {
  RowOrbit orbit{countersOf(updates)};
  orbit.actions.resize(updates.size());
  for (unsigned counter : orbit.counters)
    orbit.rows.insert(LinearExpr::variable(counter));
  for (unsigned i = 0; i < orbit.rows.size(); ++i) {
    for (auto [update, action] : llvm::zip(updates, orbit.actions)) {
      LinearExpr image = update.pullBack(orbit.rows[i]);
      if (orbit.rows.size() > limit ||
          !budget.spend((8 + image.terms.size()) * (1 + image.bits() / 64)))
        return std::nullopt;
      action.push_back(orbit.rows.numberOf(std::move(image)));
    }
  }
  return orbit;
}

bool RowOrbit::isGroup() const {
  return llvm::all_of(actions, [](Permutation images) {
    llvm::sort(images);
    return llvm::unique(images) == images.end();
  });
}

std::optional<Integer> RowOrbit::countProducts(Budget &budget) const {
  if (isGroup()) {
    PermutationGroup group(actions, rows.size(), counters.size(), budget);
    return group.isComplete() ? std::optional(group.order()) : std::nullopt;
  }
  Numbering<std::vector<unsigned>> products;
  products.insert(identityPermutation(counters.size()));
  for (unsigned i = 0; i < products.size(); ++i) {
    for (const Permutation &action : actions) {
      if (!budget.spend(16 + counters.size()))
        return std::nullopt;
      products.insert(compose(products[i], action));
    }
  }
  return products.size();
}

Integer RowOrbit::norm() const {
  Integer largest = 1;
  for (unsigned i = 0; i < rows.size(); ++i)
    largest = std::max(largest, rows[i].terms.norm());
  return largest;
}

static bool isNonNegative(const Update &matrix) {
  return llvm::all_of(matrix.rows(), [](const Update::Row &row) {
    return llvm::all_of(row.value.terms,
                        [](auto &term) { return term.value.sign() > 0; });
  });
}

Finiteness cprog::decideFiniteness(llvm::ArrayRef<Update> matrices,
                                   Budget &budget) {
  if (classByShape(matrices))
    return {Outcome::Yes};
  if (llvm::all_of(matrices, isNonNegative))
    return weberSeidl(matrices, budget);
  // A finite monoid has finitely many rows, and an infinite one has an element
  // whose powers never repeat (McNaughton and Zalcstein). Look for both.
  Numbering<Update> products;
  std::vector<MatrixWord> words = {{}};
  products.insert({});
  unsigned extended = 0;
  // Without FLINT the search would never end on an infinite monoid.
  constexpr size_t rowsPerProduct = 64, mostWithoutFlint = 64;
  for (size_t limit = 4; !budget.exhausted(); limit *= 2) {
    Budget trial(budget, limit * rowsPerProduct * matrices.size() * 64);
    if (RowOrbit::of(matrices, limit * rowsPerProduct, trial))
      return {Outcome::Yes};
    for (; products.size() < limit && extended < products.size(); ++extended) {
      for (unsigned i = 0; i < matrices.size(); ++i) {
        auto [number, isNew] =
            products.insert(products[extended].then(matrices[i]));
        if (!budget.spend(products[number].size() * (isNew ? 200 : 4)))
          return {};
        if (!isNew)
          continue;
        words.push_back(words[extended]);
        words.back().push_back(i);
        Outcome repeats = powersRepeat(products[number]);
        if (repeats == Outcome::No)
          return {Outcome::No, words.back()};
        if (repeats == Outcome::Unknown && limit > mostWithoutFlint)
          return {};
      }
    }
  }
  return {};
}
