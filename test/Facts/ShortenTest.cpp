#include "Random.h"

#include "cprog/Facts/Shorten.h"

using namespace cprog;

static Witness shortened(const System &system, const Witness &witness) {
  Budget budget;
  EXPECT_TRUE(replay(system, witness, budget));
  Witness better = shorten(Problem(std::make_shared<const System>(system)),
                           witness, 20 * unitsPerMillisecond, budget);
  EXPECT_TRUE(replay(system, better, budget));
  return better;
}

static Transition adding(int64_t amount) {
  return {0, 0, {{}, Update({{0, var(0) + amount}})}};
}

TEST(Shorten, CancelsDetoursInARunTooLongToSearch) {
  Integer far = pow(Integer(10), 12);
  System system{{{"x"}}, {{"p"}}, {adding(1), adding(-1)}};
  system.init = Condition::zero(var(0));
  system.target = Condition::zero(var(0) - far);
  Witness detour{{0}}, direct{{0}};
  appendRepeat(detour.run, {{0}}, far + 1000);
  appendRepeat(detour.run, {{1}}, 1000);
  appendRepeat(direct.run, {{0}}, far);
  EXPECT_EQ(shortened(system, detour).run, direct.run);
}

TEST(Shorten, ShrinksStartValuesAndInputs) {
  System system{{{"x"}}, {{"p"}, {"q"}}};
  system.end = 1;
  system.transitions = {{.from = 0,
                         .to = 1,
                         .step = {Condition::nonNegative(inputValue(0) - 9000),
                                  Update({{0, var(0) - inputValue(0)}})},
                         .inputs = {{}}}};
  system.target = Condition::nonNegative(var(0) - 7000);
  Witness small = shortened(system, {{900'000}, {{.inputs = {50'000}}}});
  EXPECT_EQ(small.initial, Values{16'000});
  EXPECT_EQ(small.run[0].inputs, Values{9000});
}

TEST(Shorten, KeepsRandomRunsValid) {
  Random random(22);
  for (int i = 0; i < 100; ++i) {
    System system{{{"x"}, {"y"}}, {{"p"}}};
    for (int k = 0; k < 3; ++k)
      system.transitions.push_back(
          {0,
           0,
           {k == 0 ? Condition() : random.condition(2, 1, 1),
            Update::translation(Vector::fromDense(random.values(2, 3)))}});
    Witness walk{random.values(2, 50)};
    Budget budget;
    Replayer replayer(system, walk.initial, budget);
    for (int k = 0; k < 40; ++k)
      if (RunStep step{static_cast<unsigned>(random.between(0, 2))};
          replayer.execute(step))
        walk.run.push_back(step);
    system.init = Condition::zero(var(0) - walk.initial[0]);
    system.target = Condition::zero(var(0) - replayer.values[0]);
    EXPECT_EQ(shortened(system, walk).initial[0], walk.initial[0]);
  }
}
