#include "Random.h"

#include "cprog/Math/IntegerProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

TEST(IntegerProgram, AgreesWithEnumeration) {
  Random random(8);
  std::vector<Values> points = grid(3, 4);
  for (int i = 0; i < 2000; ++i) {
    Condition condition = random.condition(3, 1 + i % 9, 2);
    for (unsigned v = 0; v < 3; ++v)
      condition = condition && Interval{-4, 4}.holding(var(v));
    Budget budget;
    Solution solution = solveLinear(condition, 3, budget);
    ASSERT_NE(solution.outcome, Outcome::Unknown) << i;
    EXPECT_EQ(solution.exists(),
              llvm::any_of(points, [&](auto &p) { return condition.holds(p); }))
        << i;
    EXPECT_TRUE(!solution.exists() || condition.holds(solution.values)) << i;
  }
}

static Solution pay(const Values &coins, const Integer &amount) {
  Condition condition = Condition::zero({Vector::fromDense(coins), -amount});
  for (unsigned i = 0; i < coins.size(); ++i)
    condition = condition && Condition::nonNegative(var(i));
  Budget budget;
  return solveLinear(condition, coins.size(), budget);
}

TEST(IntegerProgram, KnowsTheFrobeniusNumber) {
  Integer a = pow(Integer(10), 20) + 1, b = a + 2, largestGap = a * b - a - b;
  EXPECT_TRUE(pay({a, b}, largestGap).isImpossible());
  EXPECT_TRUE(pay({a, b}, largestGap + 1).exists());
}

TEST(IntegerProgram, SolvesManyEquationsWithLargeNumbers) {
  Random random(9);
  constexpr unsigned variables = 60;
  Values hidden;
  std::vector<Condition> parts;
  for (unsigned i = 0; i < variables; ++i) {
    hidden.emplace_back(random.between(0, 1'000'000'000'000));
    parts.push_back(Condition::nonNegative(var(i)));
  }
  for (int i = 0; i < 12; ++i) {
    LinearExpr sum = random.expr(variables, 20);
    parts.push_back(Condition::zero(sum - sum.evaluate(hidden)));
  }
  Budget budget;
  Solution solution = solveLinear(Condition::all(parts), variables, budget);
  ASSERT_TRUE(solution.exists());
  EXPECT_TRUE(Condition::all(parts).holds(solution.values));
}

TEST(IntegerProgram, NeverRefutesForLackOfBudget) {
  Random random(10);
  for (int i = 0; i < 2000; ++i) {
    Condition condition = random.condition(4, 9, 2);
    Budget unlimited, scarce(unlimited, random.between(0, 1500));
    if (solveLinear(condition, 4, scarce).isImpossible()) {
      Budget ample(unlimited, 1'000'000);
      EXPECT_FALSE(solveLinear(condition, 4, ample).exists()) << i;
    }
  }
}
