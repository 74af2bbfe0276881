#include "Random.h"

#include "cprog/Math/Inputs.h"

using namespace cprog;

static constexpr unsigned dimension = 2;

namespace {

struct Step {
  GuardedUpdate step;
  Inputs inputs;

  /// None if it blocks.
  std::optional<Values> apply(Values values) const {
    InputsAt at{dimension};
    EXPECT_TRUE(evaluateInputs(at.place(inputs), {}, values));
    auto [guard, update] = at.place(step, inputs);
    if (!guard.holds(values))
      return std::nullopt;
    update.apply(values);
    values.resize(dimension);
    return values;
  }
};

} // namespace

static Step randomStep(Random &random) {
  Step result;
  auto expr = [&] {
    return random.expr(dimension + result.inputs.size(), 2)
        .rename([](unsigned v) { return InputsAt{dimension}.undo(v); });
  };
  for (int64_t left = random.between(0, 3); left > 0; --left)
    result.inputs.push_back(
        random.between(0, 3) == 0
            ? Input::product(expr(), expr())
            : Input::quotient(expr(), random.between(1, 4)));
  result.step.guard = Condition::nonNegative(expr() + 4);
  result.step.update.set(random.between(0, 1), expr());
  return result;
}

TEST(Inputs, QuotientsRoundDown) {
  Step halve{{{}, Update({{0, inputValue(0)}})}, {Input::quotient(var(0), 2)}};
  EXPECT_EQ(halve.apply({-7, 0}), (Values{-4, 0}));
  EXPECT_EQ(halve.apply({7, 0}), (Values{3, 0}));
}

TEST(Inputs, TwoStepsAsOneDoTheSame) {
  Random random(21);
  for (int i = 0; i < 500; ++i) {
    Step first = randomStep(random), second = randomStep(random), both = first;
    Sequel sequel(both.step.update, both.inputs, second.inputs);
    both.step.guard = both.step.guard && sequel.pullBack(second.step.guard);
    sequel.append(both.step.update, second.step.update);
    tidyInputs(both.step, both.inputs);
    for (const Values &start : grid(dimension, 3)) {
      std::optional<Values> middle = first.apply(start);
      EXPECT_EQ(both.apply(start), middle ? second.apply(*middle) : middle)
          << i;
    }
  }
}

TEST(Inputs, AreAddedOnceAndOnlyIfNotAffine) {
  Inputs inputs;
  EXPECT_EQ(addInput(inputs, Input::quotient(var(0) * 4 - 1, 2)),
            var(0) * 2 - 1);
  EXPECT_EQ(addInput(inputs, Input::product(3, var(1))), var(1) * 3);
  EXPECT_EQ(addInput(inputs, Input::quotient(var(0), 3)), inputValue(0));
  EXPECT_EQ(addInput(inputs, Input::quotient(var(0) * 2, 6)), inputValue(0));
  EXPECT_EQ(addInput(inputs, {}), inputValue(1));
  EXPECT_EQ(addInput(inputs, {}), inputValue(2));
}
