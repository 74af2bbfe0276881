#include "cprog/Math/PermutationGroup.h"

#include <numeric>

using namespace cprog;

Permutation cprog::identityPermutation(unsigned points) {
  Permutation result(points);
  std::iota(result.begin(), result.end(), 0);
  return result;
}

Permutation cprog::compose(const Permutation &a, const Permutation &b) {
  Permutation result(a.size());
  for (size_t i = 0; i < a.size(); ++i)
    result[i] = b[a[i]];
  return result;
}

Permutation cprog::inverse(const Permutation &permutation) {
  Permutation result(permutation.size());
  for (unsigned i = 0; i < result.size(); ++i)
    result[permutation[i]] = i;
  return result;
}

std::vector<unsigned> cprog::cycleLengths(const Permutation &permutation) {
  std::vector<unsigned> lengths;
  std::vector<bool> seen(permutation.size());
  for (unsigned start = 0; start < seen.size(); ++start) {
    unsigned length = 0;
    for (unsigned i = start; !seen[i]; i = permutation[i], ++length)
      seen[i] = true;
    if (length > 1)
      lengths.push_back(length);
  }
  return lengths;
}

Integer cprog::orderOf(const Permutation &permutation) {
  Integer order = 1;
  for (unsigned length : cycleLengths(permutation))
    order = lcm(order, length);
  return order;
}

Permutation cprog::power(Permutation base, Integer exponent) {
  Permutation result = identityPermutation(base.size());
  for (; !exponent.isZero(); exponent /= 2, base = compose(base, base))
    if (!divides(2, exponent))
      result = compose(result, base);
  return result;
}

PermutationGroup::PermutationGroup(llvm::ArrayRef<Permutation> generators,
                                   unsigned points, unsigned baseSize,
                                   Budget &budget)
    : generators(generators), points(points), levels(baseSize) {
  Permutation identity = identityPermutation(points);
  for (unsigned i = 0; i < baseSize && budget.spend(points); ++i)
    levels[i].cosets[i] = {identity, identity};
  for (const Permutation &generator : generators)
    add(generator, 0, budget);
  complete = !budget.exhausted();
}

bool PermutationGroup::contains(Permutation element, unsigned level,
                                Budget &budget) const {
  element.resize(levels.size());
  for (; level < levels.size(); ++level) {
    if (element[level] == level)
      continue;
    auto coset = levels[level].cosets.find(element[level]);
    if (coset == levels[level].cosets.end())
      return false;
    budget.spend(1 + element.size() / 8);
    for (unsigned &image : llvm::MutableArrayRef(element).drop_front(level))
      image = coset->second.inverted[image];
  }
  return true;
}

void PermutationGroup::add(const Permutation &element, unsigned level,
                           Budget &budget) {
  if (budget.exhausted() || contains(element, level, budget))
    return;
  Level &here = levels[level];
  here.generators.push_back(element);
  std::vector<std::pair<const Permutation *, size_t>> products;
  for (const auto &[image, coset] : here.cosets)
    products.emplace_back(&coset.element, here.generators.size() - 1);
  while (!products.empty() && budget.spend(8 + points / 4)) {
    Permutation product = compose(*products.back().first,
                                  here.generators[products.back().second]);
    products.pop_back();
    auto [entry, isNew] = here.cosets.try_emplace(product[level]);
    Coset &coset = entry->second;
    if (!isNew) {
      add(compose(product, coset.inverted), level + 1, budget);
      continue;
    }
    coset = {product, inverse(product)};
    for (size_t i = 0; i < here.generators.size(); ++i)
      products.emplace_back(&coset.element, i);
  }
}

std::vector<Permutation> PermutationGroup::cosetsAt(unsigned level) const {
  std::vector<Permutation> elements;
  for (const auto &[image, coset] : levels[level].cosets)
    elements.push_back(coset.element);
  return elements;
}

Integer PermutationGroup::order() const {
  Integer product = 1;
  for (const Level &level : levels)
    product *= static_cast<int64_t>(level.cosets.size());
  return product;
}

Found<Permutation> PermutationGroup::search(const Permutation &partial,
                                            unsigned level, Filter accepts,
                                            Budget &budget) const {
  if (!budget.spend(8 + points / 4))
    return Outcome::Unknown;
  if (!accepts(llvm::ArrayRef(partial).take_front(level)))
    return Outcome::No;
  if (level == levels.size())
    return partial;
  for (const auto &[image, coset] : levels[level].cosets)
    if (Found<Permutation> found =
            search(compose(coset.element, partial), level + 1, accepts, budget);
        !found.isImpossible())
      return found;
  return Outcome::No;
}

Found<Permutation> PermutationGroup::search(Filter accepts,
                                            Budget &budget) const {
  if (!complete)
    return Outcome::Unknown;
  return search(identityPermutation(points), 0, accepts, budget);
}
