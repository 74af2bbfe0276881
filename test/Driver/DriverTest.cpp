#include "cprog/Driver/Driver.h"
#include "cprog/Import/Limits.h"

#include "llvm/Support/thread.h"

#include <gtest/gtest.h>
#include <thread>

using namespace cprog;

static Report run(const char *name, const std::string &text,
                  JobOptions options = {}) {
  options.solver.strict = true;
  return runJob(Source(name, text), options);
}

static bool has(llvm::StringRef text, llvm::StringRef part) {
  return text.contains(part);
}

TEST(Driver, ReplaysTheRunOnTheSource) {
  Report report = run("a.cprog", "counters x, unused; init unused == 4\n"
                                 "target x == 3 * 10^9; loop { x += 3 }");
  ASSERT_EQ(report.answer.verdict, Verdict::Reachable);
  EXPECT_EQ(report.run.final, (Values{int64_t{3'000'000'000}, 4}));
}

TEST(Driver, SolvesEquations) {
  Report report = run("a.dioph", "x^2 = 49");
  ASSERT_TRUE(report.isSolution);
  EXPECT_EQ(report.run.witness.initial[report.shown[0]], 7);
}

TEST(Driver, ReturnsFromBadInput) {
  Report report = run("a.cprog", "counters x\ny += 1");
  EXPECT_EQ(report.error, "a.cprog:2:1: error: 'y' is not declared");
  EXPECT_TRUE(has(report.diagnostics, "y += 1\n^"));
  EXPECT_TRUE(has(run("a.txt", "").error, "the suffix"));
  EXPECT_TRUE(has(run("a.cprog", "skip", {.solver = {.route = "guess"}}).error,
                  "no route 'guess'"));
}

TEST(Driver, CompilesAndClassifies) {
  const char *text = "counters x, y; while x > 0 { x, y = y, x }";
  EXPECT_TRUE(has(run("a.cprog", text, {.emit = Form::Vass}).compiled,
                  "vass.transition"));
  Report refused = run("a.cprog", text, {.emit = Form::SmtLib});
  EXPECT_TRUE(has(refused.error, "no Presburger formula"));
  EXPECT_EQ(refused.compiled, "");
  EXPECT_EQ(run("a.cprog", text, {.classify = true}).classification->size, 2);
}

TEST(Driver, ReturnsWhenTheTimeRunsOut) {
  Report report = run("a.dioph", "integers x, y, z\nx^3 + y^3 + z^3 = 114",
                      {.solver = {.seconds = 0.2}});
  EXPECT_EQ(report.answer.verdict, Verdict::Unknown);
  EXPECT_TRUE(has(report.answer.reason, "the time ran out"));
}

TEST(Driver, RunsManyTimesOnSeveralThreads) {
  auto work = [](int first) {
    for (int n = first; n < 40; n += 4) {
      std::string text = "counters x; target x == " + std::to_string(n) +
                         "; loop { choose { x += 5 } or { x += 7 } }";
      bool payable = false;
      for (int rest = n; rest >= 0; rest -= 7)
        payable |= rest % 5 == 0;
      Report report = run("a.cprog", text);
      EXPECT_EQ(report.answer.verdict,
                payable ? Verdict::Reachable : Verdict::Unreachable);
      EXPECT_EQ(report.run.final, payable ? Values{n} : Values());
      EXPECT_TRUE(has(run("a.cprog", text, {.emit = Form::LLVM}).compiled,
                      "@cprog_main"));
    }
  };
  std::vector<std::jthread> threads;
  for (int i = 0; i < 4; ++i)
    threads.emplace_back(work, i);
}

TEST(Driver, TakesTheDeepestInputOnASmallStack) {
  std::string text = "counters x; target x == 1\n";
  for (unsigned i = 1; i < limits::nesting; ++i)
    text += "if x < 1 {\n";
  text += "x += 1" + std::string(limits::nesting - 1, '}');
  llvm::thread(std::optional(256U << 10), [&] {
    std::string mlir = run("a.cprog", text, {.emit = Form::Mlir}).compiled;
    EXPECT_EQ(run("a.mlir", mlir).answer.verdict, Verdict::Reachable);
  }).join();
}
