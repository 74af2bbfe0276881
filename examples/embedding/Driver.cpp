// Runs whole jobs, from source text to a replayed run, on several threads.

#include "cprog/Driver/Driver.h"

#include <future>

using namespace cprog;

/// Can coins of 6 and 10 pay the amount?
static Report pay(int amount) {
  Source source("pay.cprog", R"(
    const AMOUNT = 0
    counters sixes, tens
    target 6*sixes + 10*tens == AMOUNT
    loop { choose { sixes += 1 } or { tens += 1 } }
  )");
  return runJob(source, {.defines = {{"AMOUNT", amount}},
                         .solver = {.seconds = 10, .threads = 1}});
}

int main() {
  std::map<int, std::future<Report>> jobs;
  for (int amount : {14, 16, 22})
    jobs[amount] = std::async(std::launch::async, pay, amount);

  for (auto &[amount, job] : jobs) {
    Report report = job.get();
    llvm::errs() << report.diagnostics;
    llvm::outs() << amount << ": " << nameOf(report.answer.verdict);
    for (unsigned i : report.shown)
      llvm::outs() << ", " << report.program.counters[i].name << " = "
                   << report.run.final[i];
    llvm::outs() << '\n';
  }
}
