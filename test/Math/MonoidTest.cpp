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
