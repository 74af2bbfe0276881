#include "Random.h"

#include "cprog/Encodings/Compare.h"

using namespace cprog;

/// Moves x to y, with this gain for each round.
static System scaling(int64_t gain) {
  System system{{{"x"}, {"y"}}, {{"p"}}};
  system.transitions = {
      {0, 0, {{}, Update({{0, var(0) - 1}, {1, var(1) + gain}})}}};
  system.init = Condition::nonNegative(var(0)) && Condition::zero(var(1));
  system.target = Condition::zero(var(0));
  return system;
}

static Specification doubling(bool isNatural) {
  Polynomial x = Polynomial::variable(0), y = Polynomial::variable(1);
  return {{{"x", 0}, {"y'", 1, /*isEnd=*/true}},
          Formula::zero(y - x * 2) &&
              (isNatural ? Formula::nonNegative(x) : Formula())};
}

TEST(Compare, ProvesBothHalves) {
  Comparison result =
      compare(scaling(2), doubling(true), {.certify = true, .strict = true});
  EXPECT_EQ(result.verdict, Verdict::Equivalent);
  EXPECT_TRUE(result.sound && result.complete && result.certificate);
}

TEST(Compare, GivesTheSmallestExtraRun) {
  System system = scaling(3);
  Comparison result = compare(system, doubling(true), {.strict = true});
  EXPECT_EQ(result.difference, Comparison::Difference::Extra);
  EXPECT_EQ(result.values, (Values{1, 3}));
  Budget budget;
  EXPECT_EQ(replay(system, result.witness, budget), (Values{0, 3}));
}

TEST(Compare, GivesTheSmallestMissingSolution) {
  Comparison result = compare(scaling(2), doubling(false), {.strict = true});
  EXPECT_EQ(result.difference, Comparison::Difference::Missing);
  EXPECT_EQ(result.values, (Values{-1, -2}));
  EXPECT_EQ(result.cause.kind, Cause::Kind::Init);
  EXPECT_TRUE(result.sound.has_value());
}
