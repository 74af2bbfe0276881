#include "Random.h"

using namespace cprog;

TEST(Update, CompositionAndPowersMatchRepeatedApplication) {
  Random random(4);
  for (int i = 0; i < 200; ++i) {
    Update first = random.update(3, 2), second = random.update(3, 2);
    LinearExpr observed = random.expr(3, 5);
    Values start = random.values(3, 9), stepwise = start, atOnce = start;
    for (int round = 0; round < 5; ++round) {
      first.apply(stepwise);
      second.apply(stepwise);
    }
    Update power = *first.then(second).power(5);
    power.apply(atOnce);
    EXPECT_EQ(stepwise, atOnce);
    EXPECT_EQ(power.pullBack(observed).evaluate(start),
              observed.evaluate(atOnce));
    EXPECT_EQ(power.image(Vector::fromDense(start)), Vector::fromDense(atOnce));
  }
}

TEST(Update, SetsManyRowsAsItSetsOne) {
  Random random(6);
  for (int i = 0; i < 200; ++i) {
    Update atOnce = random.update(30, 1), oneByOne = atOnce;
    std::vector<Update::Row> rows;
    for (auto counter = static_cast<unsigned>(random.between(0, 20));
         counter < 40; counter += random.between(1, 3))
      rows.push_back({counter, var(counter) + random.between(0, 2)});
    for (const auto &[counter, value] : rows)
      oneByOne.set(counter, value);
    atOnce.setAll(rows);
    EXPECT_EQ(atOnce, oneByOne);
  }
}

TEST(Update, RefusesAPowerThatExplodes) {
  EXPECT_FALSE(Update({{0, var(0) * 2}}).power(pow(Integer(10), 12)));
}

TEST(Update, GuardsExactlyWhatCanGoNegative) {
  Random random(5);
  for (int i = 0; i < 1000; ++i) {
    GuardedUpdate step{random.condition(2, 1, i % 2), random.update(2, 1)};
    GuardedUpdate guarded = step;
    guardNaturals(guarded, [](unsigned counter) { return counter == 0; });
    for (const Values &point : grid(2, 4))
      if (point[0] >= 0)
        EXPECT_EQ(guarded.guard.holds(point),
                  step.guard.holds(point) &&
                      step.update.valueOf(0).evaluate(point) >= 0);
  }
}
