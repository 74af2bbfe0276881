#include "Random.h"

#include "cprog/Math/Monoid.h"

using namespace cprog;

TEST(Monoid, ClassesFollowTheShape) {
  EXPECT_EQ(classByShape({}), MatrixClass::ZVass);
  EXPECT_EQ(classByShape(Update({{0, 0}})), MatrixClass::Reset);
  EXPECT_EQ(classByShape(Update({{0, var(1)}, {1, var(0)}})),
            MatrixClass::Permutation);
  Update transfer({{0, var(0) + var(1)}, {1, 0}}), copy({{1, var(0)}});
  EXPECT_EQ(classByShape(transfer), MatrixClass::Transfer);
  EXPECT_EQ(classByShape(copy), MatrixClass::Copy);
  EXPECT_EQ(classByShape({transfer, Update({{0, 0}})}), MatrixClass::Copyless);
  EXPECT_FALSE(classByShape({transfer, copy}));
}

TEST(Monoid, PowersOfAllOnesHaveEntriesOneBelowTheExponent) {
  auto filledWith = [](int64_t entry) {
    LinearExpr row = (var(0) + var(1) + var(2)) * entry;
    return Update({{0, row}, {1, row}, {2, row}});
  };
  EXPECT_EQ(filledWith(1).power(3), filledWith(9));
  EXPECT_TRUE(isPowerOfAllOnes(filledWith(9), 3));
  EXPECT_FALSE(isPowerOfAllOnes(filledWith(2), 3));
}

TEST(Monoid, PowersRepeatByTheMinimalPolynomial) {
  EXPECT_EQ(powersRepeat(Update({{0, -var(1)}, {1, var(0) + var(1)}})),
            Outcome::Yes);
  EXPECT_EQ(powersRepeat(Update({{0, var(1) * 5}, {1, 0}})), Outcome::Yes);
  EXPECT_EQ(powersRepeat(Update({{0, var(0) - var(1)}})), Outcome::No);
  EXPECT_EQ(powersRepeat(Update({{0, var(0) * -2}})), Outcome::No);
}

TEST(Monoid, FinitenessAgreesWithEnumeration) {
  Random random(14);
  for (int i = 0; i < 600; ++i) {
    std::vector<Update> matrices(2);
    for (Update &matrix : matrices)
      for (unsigned row = 0; row < 3; ++row) {
        LinearExpr value;
        for (unsigned column = 0; column < 3; ++column)
          if (random.between(0, 3) == 0)
            value +=
                var(column) * (random.between(0, 5) == 0 ? 2 - 3 * (i % 2) : 1);
        matrix.set(row, value);
      }
    Budget budget;
    Finiteness result = decideFiniteness(matrices, budget);
    EXPECT_EQ(result.isFinite == Outcome::Yes,
              RowOrbit::of(matrices, 200, budget).has_value())
        << i;
    Update product;
    for (unsigned letter : result.witness)
      product.append(matrices[letter]);
    EXPECT_EQ(powersRepeat(product), result.isFinite) << i;
  }
}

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
