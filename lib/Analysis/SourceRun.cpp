#include "cprog/Analysis/Results.h"

using namespace cprog;

Found<SourceRun> cprog::checkOnSource(const System &source,
                                      const SourceAnswer &answer,
                                      Budget &budget) {
  std::optional<Run> run = followChoices(source, answer.choices);
  if (!run)
    return Outcome::No;
  Values initial;
  for (const System::Counter &counter : source.counters) {
    auto given = answer.initial.find(counter.name);
    initial.push_back(given == answer.initial.end() ? 0 : given->second);
  }
  if (!source.init.holds(initial))
    return Outcome::No;
  Replayer replayer(source, initial, budget);
  Outcome outcome = replayer.attemptAll(*run);
  if (outcome == Outcome::No && replayer.blocker &&
      source.transitions[*replayer.blocker].asserts)
    return SourceRun{{std::move(initial), std::move(replayer.passed)},
                     std::move(replayer.values),
                     replayer.blocker};
  if (outcome != Outcome::Yes)
    return outcome;
  if (replayer.state != source.end || !source.target.holds(replayer.values))
    return Outcome::No;
  return SourceRun{{std::move(initial), std::move(*run)},
                   std::move(replayer.values)};
}
