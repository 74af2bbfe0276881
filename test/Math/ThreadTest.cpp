#include "cprog/Math/Thread.h"

#include <future>
#include <gtest/gtest.h>

using namespace cprog;

static constexpr size_t stackBytes = 8 << 20;

TEST(Thread, IsJoinedWhenItGoesOutOfScope) {
  bool hasRun = false;
  {
    Thread thread;
    ASSERT_TRUE(thread.start(stackBytes, [&] { hasRun = true; }));
  }
  EXPECT_TRUE(hasRun);
}

TEST(Thread, RunsOnIfDetached) {
  std::promise<int> question, answer;
  std::future<int> answered = answer.get_future();
  {
    Thread thread(Thread::Mode::Detached);
    ASSERT_TRUE(
        thread.start(stackBytes, [asked = question.get_future(),
                                  answer = std::move(answer)]() mutable {
          answer.set_value(asked.get() + 1);
        }));
    thread.join();
  }
  question.set_value(1);
  EXPECT_EQ(answered.get(), 2);
}
