#include "Random.h"

#include "coverability/TokenPairs.h"

using namespace cprog;

/// One token in `a`, and one rule.
static bool admitsAfter(const Update &rule, const Values &marking) {
  System system{
      {{"a", true}, {"b", true}, {"c", true}}, {{"p"}}, {{0, 0, {{}, rule}}}};
  system.init = equalTo({1, 0, 0});
  Budget budget;
  Problem problem(std::make_shared<const System>(system));
  TokenPairs pairs(*problem.await<AsPetriNet>(budget)->net);
  EXPECT_TRUE(pairs.advance(budget));
  return pairs.admits(Vector::fromDense(marking));
}

TEST(TokenPairs, ACopyMakesAPairAndATransferDoesNot) {
  EXPECT_TRUE(
      admitsAfter(Update({{0, 0}, {1, var(0)}, {2, var(0)}}), {0, 1, 1}));
  EXPECT_FALSE(
      admitsAfter(Update({{0, 0}, {1, var(0)}, {2, var(0)}}), {1, 1, 0}));
  EXPECT_FALSE(admitsAfter(Update({{0, 0}, {1, var(0) + var(1)}}), {0, 2, 0}));
  EXPECT_TRUE(admitsAfter(Update({{1, var(0) + var(1)}}), {0, 2, 0}));
}
