#include "cprog/System/Run.h"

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

Run cprog::reversed(Run run) {
  std::ranges::reverse(run);
  for (RunStep &step : run)
    step.body = reversed(std::move(step.body));
  return run;
}

Run cprog::choicesAlong(const System &system, const Run &run) {
  Run choices;
  for (const RunStep &step : run) {
    if (step.isRepeat())
      appendRepeat(choices, choicesAlong(system, step.body), step.count);
    else
      for (const Choice &choice : system.transitions[step.index].choices)
        choices.push_back({choice.index, choice.at});
  }
  return choices;
}

namespace {

class ChoiceFollower {
public:
  explicit ChoiceFollower(const System &system)
      : system(system), graph(system.graph()), state(system.start) {}

  /// Goes on to the next choice, or to a state without transitions.
  bool advance(Run &run) {
    for (size_t steps = 0; steps <= system.states.size(); ++steps) {
      llvm::ArrayRef<unsigned> leaving = graph.outgoing(state);
      if (leaving.empty() || !system.transitions[leaving[0]].choices.empty())
        return true;
      take(leaving[0], run);
    }
    return false;
  }

  bool follow(const Run &choices, Run &run) {
    return llvm::all_of(choices, [&](const RunStep &step) {
      if (step.isRepeat())
        return repeat(step, run);
      if (step.index >= graph.outgoing(state).size())
        return false;
      take(graph.outgoing(state)[step.index], run);
      return advance(run);
    });
  }

private:
  void take(unsigned transition, Run &run) {
    run.push_back({transition});
    state = graph.target(transition);
  }

  bool repeat(const RunStep &step, Run &run) {
    // The first rounds may lead up to the cycle.
    for (size_t round = 0; round <= system.states.size(); ++round) {
      Integer left = step.count - static_cast<int64_t>(round);
      if (left.sign() <= 0)
        return true;
      unsigned before = state;
      Run body;
      if (!follow(step.body, body))
        return false;
      appendRepeat(run, std::move(body), state == before ? left : 1);
      if (state == before)
        return true;
    }
    return false;
  }

  const System &system;
  Graph graph;
  unsigned state;
};

} // namespace

std::optional<Run> cprog::followChoices(const System &system,
                                        const Run &choices) {
  ChoiceFollower follower(system);
  Run run;
  if (follower.advance(run) && follower.follow(choices, run))
    return run;
  return std::nullopt;
}
