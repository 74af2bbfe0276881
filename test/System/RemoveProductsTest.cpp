#include "Random.h"

#include "cprog/System/Run.h"

using namespace cprog;

/// The end values of the only run in which the one free input has this value.
static std::optional<Values> runWith(const System &system, Values initial,
                                     const Integer &input) {
  Budget budget;
  initial.resize(system.dimension());
  Replayer replayer(system, std::move(initial), budget);
  Graph graph = system.graph();
  while (replayer.state != system.end)
    if (llvm::none_of(graph.outgoing(replayer.state), [&](unsigned index) {
          return replayer.execute(
              {.index = index,
               .inputs =
                   Values(system.transitions[index].numFreeInputs(), input)});
        }))
      return std::nullopt;
  return replayer.values;
}

TEST(RemoveProducts, KeepsWhatAStepDoes) {
  unsigned passed = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    System system{{{"x"}, {"y"}, {"z"}}, {{"p"}, {"q"}, {"r"}}};
    system.end = 2;
    LinearExpr operand = random.expr(3, 2) + inputValue(0);
    system.transitions = {
        {.to = 1,
         .step = {Condition::nonZero(inputValue(2) - var(0)) &&
                      Condition::nonZero(var(1)),
                  Update({{2, inputValue(3) - inputValue(1)}})},
         .inputs = {{},
                    Input::product(operand,
                                   seed % 2 == 0 ? operand : random.expr(3, 2)),
                    Input::quotient(inputValue(1), 3),
                    Input::product(var(0), inputValue(2))}},
        {.from = 1,
         .to = 2,
         .product = Product{0, seed % 3 == 0 ? 0U : 1U, 2}}};
    System plain = removeProducts(system);
    for (const Transition &t : plain.transitions)
      EXPECT_TRUE(!t.product &&
                  llvm::none_of(t.inputs, std::mem_fn(&Input::isProduct)));
    Values initial = random.values(3, 4);
    Integer input = random.between(-3, 3);
    std::optional<Values> expected = runWith(system, initial, input);
    if (expected)
      expected->resize(plain.dimension());
    EXPECT_EQ(runWith(plain, initial, input), expected) << "seed " << seed;
    passed += expected.has_value();
  }
  EXPECT_GT(passed, 50U);
}
