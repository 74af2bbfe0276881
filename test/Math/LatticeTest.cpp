#include "Random.h"

#include "cprog/Math/Lattice.h"
#include "cprog/Math/ReducedBasis.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

static bool contains(const AffineLattice &set, const Values &point) {
  Budget budget;
  return set.directions.reduce(Vector::fromDense(point) - set.point, budget)
      .empty();
}

static AffineLattice randomLattice(Random &random) {
  Budget budget;
  AffineLattice set{random.expr(3, 2).terms};
  for (int64_t n = random.between(0, 4); n > 0; --n)
    set.directions.insert(random.expr(3, 3).terms, budget);
  return set;
}

TEST(Lattice, KeepsTheGreatestCommonDivisor) {
  Budget budget;
  Lattice lattice;
  EXPECT_TRUE(lattice.insert(Vector::unit(0, -6), budget));
  EXPECT_TRUE(lattice.insert(Vector::unit(0, 10), budget));
  EXPECT_FALSE(lattice.insert(Vector::unit(0, 14), budget));
  EXPECT_EQ(lattice.basis().at(0), Vector::unit(0, 2));
}

TEST(Lattice, CongruencesDescribeItsPoints) {
  Random random(6);
  for (int i = 0; i < 100; ++i) {
    AffineLattice set = randomLattice(random);
    std::vector<Congruence> congruences = set.congruences(3);
    for (const Values &point : grid(3, 3))
      EXPECT_EQ(contains(set, point), llvm::all_of(congruences, [&](auto &c) {
                  return divides(c.modulus, c.expr.evaluate(point));
                }));
  }
}

TEST(Lattice, IntersectsAHyperplaneExactly) {
  Random random(7);
  Budget budget;
  for (int i = 0; i < 100; ++i) {
    AffineLattice set = randomLattice(random), part = set;
    LinearExpr plane = random.expr(3, 2);
    bool meets = part.intersect(plane, budget);
    for (const Values &point : grid(3, 3))
      EXPECT_EQ(meets && contains(part, point),
                contains(set, point) && plane.evaluate(point).isZero());
  }
}

TEST(ReducedBasis, FindsShortVectorsAndNearPoints) {
  Budget budget;
  std::vector<Vector> skewed = {Vector::fromDense({1000003, 1000002}),
                                Vector::fromDense({1000002, 1000001})};
  ReducedBasis reduced(skewed, {1, 1}, budget);
  for (const Vector &vector : reduced.vectors())
    EXPECT_EQ(vector.norm(), 1);
  EXPECT_TRUE(
      reduced.shorten(Vector::fromDense({pow(Integer(7), 900), -5}), budget)
          .empty());
}
