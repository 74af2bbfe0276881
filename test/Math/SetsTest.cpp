#include "Random.h"

#include "cprog/Math/Graph.h"
#include "cprog/Math/Progression.h"

using namespace cprog;

static Interval randomInterval(Random &random) {
  Interval range;
  int64_t low = random.between(-8, 8);
  if (random.between(0, 3) != 0)
    range.low = low;
  if (random.between(0, 3) != 0)
    range.high = low + random.between(0, 9);
  return range;
}

TEST(Interval, ProductsHoldAllProducts) {
  Random random(11);
  for (int i = 0; i < 300; ++i) {
    Interval a = randomInterval(random), b = randomInterval(random),
             product = a * b;
    for (const Values &pair : grid(2, 20))
      if (a.contains(pair[0]) && b.contains(pair[1]))
        EXPECT_TRUE(product.contains(pair[0] * pair[1]));
  }
  EXPECT_EQ((Interval{-2, 3} * Interval{4, 5}), (Interval{-10, 15}));
}

TEST(Progression, PreimagesAreExact) {
  Random random(12);
  for (int i = 0; i < 2000; ++i) {
    Interval range = randomInterval(random);
    Values numbers = random.values(3, 5);
    auto set = Progression::within(range, numbers[0], 1 + i % 6);
    if (!set)
      continue;
    auto preimage = set->preimage(numbers[1], numbers[2]);
    for (int64_t x = -30; x <= 30; ++x)
      EXPECT_EQ(preimage && preimage->contains(x),
                set->contains(numbers[1] * x + numbers[2]));
  }
}

TEST(Progression, CountsTheStepsToAMember) {
  Progression set = *Progression::within({100, {}}, 1, 7);
  EXPECT_EQ(set.stepsFrom(0, 5), Integer(24));
  EXPECT_FALSE(set.stepsFrom(0, 14));
}

TEST(Graph, NumbersComponentsInOrder) {
  Graph graph(4);
  for (auto [from, to] : {std::pair(3, 1), {1, 2}, {2, 1}, {2, 0}})
    graph.addEdge(from, to);
  EXPECT_EQ(Components(graph).of, (std::vector<unsigned>{2, 1, 1, 0}));
  EXPECT_EQ(graph.shortestPath(3, 0), (std::vector<unsigned>{0, 1, 3}));
  EXPECT_FALSE(graph.shortestPath(0, 3));
}

TEST(Graph, ReportsOnlyTheEdgesThatCloseACycle) {
  Graph graph(5);
  for (auto [from, to] :
       {std::pair(0, 1), {1, 2}, {2, 1}, {2, 2}, {0, 3}, {3, 2}, {4, 0}})
    graph.addEdge(from, to);
  std::vector<unsigned> back;
  EXPECT_EQ(graph.postOrder(0U, [&](unsigned edge) { back.push_back(edge); }),
            (std::vector<unsigned>{2, 1, 3, 0}));
  EXPECT_EQ(back, (std::vector<unsigned>{2, 3}));
}
