#include "cprog/System/Run.h"

#include "cprog/Math/Numbering.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

void cprog::appendRepeat(Run &run, Run body, const Integer &count) {
  if (count == 1)
    llvm::move(body, std::back_inserter(run));
  else if (!body.empty() && count > 1)
    run.push_back({.count = count, .body = std::move(body)});
}

Run cprog::runAlong(llvm::ArrayRef<unsigned> path) {
  constexpr size_t longestPeriod = 12, fewestRounds = 3;
  Run run;
  while (!path.empty()) {
    size_t bestPeriod = 1, bestRounds = 1;
    for (size_t period = 1; period <= longestPeriod && period < path.size();
         ++period) {
      const unsigned *stop =
          std::mismatch(path.begin() + period, path.end(), path.begin()).first;
      size_t rounds = (stop - path.begin()) / period;
      if (rounds >= fewestRounds && rounds * period > bestRounds * bestPeriod)
        std::tie(bestPeriod, bestRounds) = {period, rounds};
    }
    Run body;
    for (unsigned transition : path.take_front(bestPeriod))
      body.push_back({transition});
    appendRepeat(run, std::move(body), static_cast<int64_t>(bestRounds));
    path = path.drop_front(bestPeriod * bestRounds);
  }
  return run;
}

Run cprog::folded(Run steps) {
  std::vector<unsigned> path;
  if (llvm::all_of(steps, [](auto &step) { return step.inputs.empty(); })) {
    for (const RunStep &step : steps)
      path.push_back(step.index);
    return runAlong(path);
  }
  Numbering<Values> distinct;
  for (RunStep &step : steps) {
    step.inputs.emplace_back(step.index);
    path.push_back(distinct.numberOf(std::move(step.inputs)));
  }
  auto restore = [&](RunStep &step) {
    step.inputs = distinct[step.index];
    step.index = step.inputs.back().small();
    step.inputs.pop_back();
  };
  Run run = runAlong(path);
  for (RunStep &step : run) {
    if (step.isRepeat())
      llvm::for_each(step.body, restore);
    else
      restore(step);
  }
  return run;
}

Run cprog::reversed(Run run) {
  std::ranges::reverse(run);
  for (RunStep &step : run)
    step.body = reversed(std::move(step.body));
  return run;
}

void cprog::renumber(Run &run, llvm::ArrayRef<unsigned> numbers) {
  for (RunStep &step : run) {
    if (step.isRepeat())
      renumber(step.body, numbers);
    else
      step.index = numbers[step.index];
  }
}
