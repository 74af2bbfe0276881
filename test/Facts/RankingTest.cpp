#include "Random.h"

#include "cprog/Facts/Ranking.h"

#include <set>

using namespace cprog;

static Ranking rankingOf(System system) {
  system.end = system.addState("end");
  system.transitions.push_back({system.start, system.end});
  Budget budget;
  Outline outline = *Outline::of(system, budget);
  llvm::erase_if(outline.moves,
                 [&](auto &move) { return move.to == outline.end; });
  outline.index(budget);
  return Ranking::of(*Invariants::of(outline, budget), budget);
}

TEST(Ranking, NeedsTwoLevelsWhereOneCounterResetsAnother) {
  System system{{{"x"}, {"y"}}, {{"p"}}};
  system.transitions = {
      {0, 0, {Condition::nonNegative(var(1) - 1), Update({{1, var(1) - 1}})}},
      {.step = {Condition::nonNegative(var(0) - 1),
                Update({{0, var(0) - 1}, {1, inputValue(0)}})},
       .inputs = {{}}}};
  Ranking ranking = rankingOf(system);
  EXPECT_FALSE(ranking.unranked);
  EXPECT_EQ(ranking.levels.size(), 2U);
}

TEST(Ranking, UsesTheInvariants) {
  System system{{{"x"}, {"step"}}, {{"p"}}};
  system.transitions = {
      {0, 0, {Condition::nonNegative(var(0)), Update({{0, var(0) - var(1)}})}}};
  system.init = Condition::nonNegative(var(1) - 1);
  EXPECT_FALSE(rankingOf(system).unranked);
  system.init = Condition::nonNegative(var(1));
  EXPECT_TRUE(rankingOf(system).unranked);
}

/// Whether some run from these values takes so many steps.
static bool lasts(const System &system, std::set<Values> now, unsigned steps) {
  for (; steps > 0 && !now.empty(); --steps) {
    std::set<Values> next;
    for (const Values &values : now) {
      for (const Transition &t : system.transitions) {
        Values after = values;
        t.step.update.apply(after);
        // Runs that last for ever may spread too far to list.
        if (t.step.guard.holds(values) && next.size() < 200)
          next.insert(std::move(after));
      }
    }
    now = std::move(next);
  }
  return !now.empty();
}

TEST(Ranking, NoRankedLoopLastsLong) {
  unsigned ranked = 0, lasting = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    Random random(seed);
    System system{{{"x"}, {"y"}}, {{"p"}}};
    for (int64_t paths = random.between(1, 2); paths > 0; --paths)
      system.transitions.push_back(
          {0,
           0,
           {Condition::nonNegative(random.expr(2, 1)) &&
                random.condition(2, 1, 0),
            Update::translation(Vector::fromDense(random.values(2, 2)))}});
    std::set<Values> starts;
    for (unsigned i = 0; i < 30; ++i)
      starts.insert(random.values(2, 5));
    bool isRanked = !rankingOf(system).unranked,
         isLong = lasts(system, starts, 400);
    EXPECT_FALSE(isRanked && isLong) << "seed " << seed;
    ranked += isRanked;
    lasting += isLong;
  }
  EXPECT_GT(ranked, 40U);
  EXPECT_GT(lasting, 40U);
  EXPECT_GT(ranked + lasting, 135U);
}
