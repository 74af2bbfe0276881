#include "Random.h"

#include "cprog/Facts/FactBoard.h"

#include <latch>
#include <thread>

using namespace cprog;

TEST(FactBoard, PollsWithoutProving) {
  FactBoard board;
  Budget budget;
  EXPECT_EQ(board.poll<int>(), nullptr);
  const int *fact = board.await<int>([] { return 7; }, budget);
  EXPECT_EQ(*fact, 7);
  EXPECT_EQ(board.poll<int>(), fact);
  EXPECT_EQ(board.poll<char>(), nullptr);
}

TEST(FactBoard, OneThreadProvesForAll) {
  constexpr int numThreads = 8;
  FactBoard board;
  std::atomic<int> proofs = 0;
  std::latch asking(numThreads);
  std::vector<std::jthread> threads;
  for (int i = 0; i < numThreads; ++i)
    threads.emplace_back([&] {
      Budget budget;
      asking.count_down();
      auto prove = [&] {
        asking.wait();
        return ++proofs;
      };
      EXPECT_EQ(*board.await<int>(prove, budget), 1);
    });
}

TEST(FactBoard, AWaiterGivesUpOrTakesOver) {
  FactBoard board;
  std::latch claimed(1), mayFail(1);
  std::jthread first([&] {
    Budget budget;
    auto fail = [&] {
      claimed.count_down();
      mayFail.wait();
      return std::nullopt;
    };
    EXPECT_EQ(board.await<int>(fail, budget), nullptr);
  });
  claimed.wait();
  Budget brief = Budget::forSeconds(0.01), unlimited;
  EXPECT_EQ(board.await<int>([] { return 1; }, brief), nullptr);
  mayFail.count_down();
  EXPECT_EQ(*board.await<int>([] { return 2; }, unlimited), 2);
}
