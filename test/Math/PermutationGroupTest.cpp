#include "Random.h"

#include "cprog/Math/PermutationGroup.h"

using namespace cprog;

TEST(PermutationGroup, CountsAndFactorises) {
  constexpr unsigned points = 12;
  std::vector<Permutation> rotations;
  for (unsigned i = 0; i + 2 < points; ++i) {
    Permutation &rotation = rotations.emplace_back(identityPermutation(points));
    std::rotate(&rotation[i], &rotation[i + 1], &rotation[i + 2] + 1);
  }
  Budget budget;
  PermutationGroup even(rotations, points, points, budget);
  EXPECT_EQ(even.order(), 239'500'800);
  Permutation mirror = *even.find(
      [&](llvm::ArrayRef<unsigned> images) {
        return images.empty() || images.back() == points - images.size();
      },
      budget);
  Permutation product = identityPermutation(points);
  std::optional<std::vector<Letter>> word =
      factorise(mirror, rotations, points, budget);
  for (auto [generator, inverted] : *word)
    product = compose(product, inverted ? inverse(rotations[generator])
                                        : rotations[generator]);
  EXPECT_EQ(product, mirror);
}

static Permutation anyPermutation(unsigned points, Random &random) {
  Permutation result = identityPermutation(points);
  for (unsigned i = 1; i < points; ++i)
    std::swap(result[i], result[random.between(0, i)]);
  return result;
}

static Permutation anyMember(llvm::ArrayRef<Permutation> generators,
                             Random &random) {
  Permutation result = generators[0];
  for (int i = 0; i < 500; ++i)
    result = compose(result, generators[random.between(0, 1)]);
  return result;
}

TEST(PermutationGroup, FactorisesOverRandomGenerators) {
  constexpr unsigned points = 12;
  Random random(3);
  for (int i = 0; i < 20; ++i) {
    std::vector generators = {anyPermutation(points, random),
                              anyPermutation(points, random)};
    Permutation member = anyMember(generators, random);
    Budget unlimited, budget(unlimited, 100'000'000);
    auto word = factorise(member, generators, points, budget);
    ASSERT_TRUE(word) << i;
    Permutation product = identityPermutation(points);
    for (auto [generator, inverted] : *word)
      product = compose(product, inverted ? inverse(generators[generator])
                                          : generators[generator]);
    EXPECT_EQ(product, member) << i;
  }
}

TEST(PermutationGroup, SpellsInLargeGroups) {
  Random random(4);
  for (unsigned points = 2; points <= 60; ++points) {
    std::vector generators = {anyPermutation(points, random),
                              anyPermutation(points, random)};
    Permutation member = anyMember(generators, random);
    Budget unlimited, budget(unlimited, 100'000'000);
    PermutationGroup group(generators, points, points, budget);
    Found<std::vector<Power>> word = group.spell(member, budget);
    ASSERT_TRUE(word.exists()) << points;
    EXPECT_LT(word->size(), 100 * points) << points;
    Permutation product = identityPermutation(points);
    for (const Power &factor : *word) {
      Permutation base = identityPermutation(points);
      for (unsigned generator : factor.generators)
        base = compose(base, generators[generator]);
      product = compose(product, power(base, factor.exponent));
    }
    EXPECT_EQ(product, member) << points;
  }
}

TEST(PermutationGroup, TellsNoneFromGivingUp) {
  Permutation rotation = {1, 2, 0}, swap = {1, 0, 2};
  auto nothing = [](llvm::ArrayRef<unsigned> images) {
    return images.size() < 3;
  };
  Budget unlimited, none(unlimited, 0);
  PermutationGroup whole(rotation, 3, 3, unlimited), part(rotation, 3, 3, none);
  EXPECT_TRUE(whole.search(nothing, unlimited).isImpossible());
  EXPECT_TRUE(whole.search(nothing, none).gaveUp());
  EXPECT_TRUE(part.search(nothing, unlimited).gaveUp());
  EXPECT_TRUE(whole.spell(swap, unlimited).isImpossible());
  EXPECT_TRUE(whole.spell(rotation, none).gaveUp());
  EXPECT_TRUE(part.spell(rotation, unlimited).gaveUp());
}
