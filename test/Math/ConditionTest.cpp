#include "Random.h"

#include "cprog/Math/Formula.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

TEST(Condition, RoundsBoundsToIntegers) {
  EXPECT_EQ(Condition::nonNegative(var(0) * 2 - 3),
            Condition::nonNegative(var(0) - 2));
  EXPECT_TRUE(Condition::zero(var(0) * 2 - 3).isFalse());
  EXPECT_EQ(Condition::nonNegative(var(0)) && Condition::nonNegative(-var(0)),
            Condition::zero(var(0)));
}

TEST(Condition, BoundsOnOneFormMergeAlikeInEveryOrder) {
  Random random(4);
  for (int i = 0; i < 2000; ++i) {
    std::vector<Condition> atoms(random.between(2, 5));
    for (Condition &atom : atoms) {
      LinearExpr expr =
          (var(0) + var(1)) * random.between(-2, 2) + random.between(-3, 5);
      atom = random.between(0, 2) > 0   ? Condition::nonNegative(expr)
             : random.between(0, 3) > 0 ? Condition::nonZero(expr)
                                        : Condition::zero(expr);
    }
    Condition merged = Condition::all(atoms);
    EXPECT_EQ(Condition::all({atoms.rbegin(), atoms.rend()}), merged);
    EXPECT_EQ(Formula::all(std::vector<Formula>(atoms.begin(), atoms.end())),
              Formula(merged));
    for (const Values &point : grid(2, 3))
      EXPECT_EQ(merged.holds(point), llvm::all_of(atoms, [&](auto &atom) {
                  return atom.holds(point);
                }));
  }
}

TEST(Condition, OperationsKeepTheirMeaning) {
  Random random(2);
  for (int i = 0; i < 300; ++i) {
    Condition a = random.condition(2, 1, 1), b = random.condition(2, 1, 2);
    std::vector<Condition> cubes = *b.cubes(1000);
    for (const Values &point : grid(2, 3)) {
      EXPECT_EQ((a && b).holds(point), a.holds(point) && b.holds(point));
      EXPECT_EQ((a || b).holds(point), a.holds(point) || b.holds(point));
      EXPECT_NE((!b).holds(point), b.holds(point));
      EXPECT_EQ(
          llvm::any_of(cubes, [&](auto &cube) { return cube.holds(point); }),
          b.holds(point));
    }
  }
}

TEST(Condition, ACubeAroundAPointImpliesTheWhole) {
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    Condition whole = random.condition(2, 2, 2);
    Values centre = random.values(2, 3);
    if (!whole.holds(centre))
      continue;
    Condition cube = whole.cubeAround(centre);
    EXPECT_TRUE(cube.isConvex() && cube.holds(centre));
    for (const Values &point : grid(2, 4))
      EXPECT_TRUE(!cube.holds(point) || whole.holds(point));
  }
}
