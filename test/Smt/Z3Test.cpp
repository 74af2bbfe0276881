#include "Random.h"

#include "cprog/Smt/Z3.h"

using namespace cprog;

namespace {

/// Grants slices that are too short at first.
struct Stingy : Budget {
  Slice grantSlice(unsigned attempt) override {
    attempts = attempt + 1;
    return {uint64_t{1} << attempt, isRepeatable};
  }

  bool isRepeatable = true;
  unsigned attempts = 0;
};

} // namespace

static constexpr const char *cubes =
    "(declare-const x Int)(declare-const y Int)(declare-const z Int)"
    "(assert (= (+ (* x x x) (* y y y) (* z z z)) 114))";

/// That so many different numbers lie between 1 and 6.
static std::string pigeons(int count) {
  std::string script, names;
  for (int i = 0; i < count; ++i) {
    std::string name = " v" + std::to_string(i);
    script += "(declare-const" + name + " Int)(assert (<= 1" + name + " 6))";
    names += name;
  }
  return script + "(assert (distinct" + names + "))";
}

TEST(Z3Query, GoesOnAfterASliceOfWorkRanOut) {
  Stingy budget;
  EXPECT_EQ(Z3Query(pigeons(7), Z3Query::Logic::Linear).solve(budget),
            Outcome::No);
  EXPECT_GT(budget.attempts, 1U);
  EXPECT_EQ(Z3Query(pigeons(6), Z3Query::Logic::Linear).solve(budget),
            Outcome::Yes);
}

TEST(Z3Query, GoesOnAfterASliceOfTimeRanOut) {
  Stingy budget;
  budget.isRepeatable = false;
  EXPECT_EQ(Z3Query(pigeons(7), Z3Query::Logic::Linear).solve(budget),
            Outcome::No);
  EXPECT_EQ(Z3Query(pigeons(6), Z3Query::Logic::Linear).solve(budget),
            Outcome::Yes);
}

// The slice must end in the tactic before one that starts a timer.
TEST(Z3Query, ComesBackWhereverItsTimeRunsOut) {
  for (int repeat = 0; repeat < 10; ++repeat) {
    Stingy budget;
    budget.isRepeatable = false;
    Z3Query query(cubes, Z3Query::Logic::Polynomial);
    for (int slice = 0; slice < 6; ++slice)
      EXPECT_EQ(query.advance(budget), Outcome::Unknown);
    EXPECT_FALSE(query.gaveUp());
  }
}

TEST(Z3Query, StaysWithinAPartOfAnUnlimitedBudget) {
  Budget unlimited, part(unlimited, 2 * unitsPerMillisecond);
  EXPECT_EQ(Z3Query(cubes, Z3Query::Logic::Polynomial).solve(part),
            Outcome::Unknown);
}
