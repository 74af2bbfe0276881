// From a run of transitions to the choices of its source, and back.

#include "cprog/System/Growth.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

namespace {

class ChoiceCollector {
public:
  ChoiceCollector(const System &system, bool backwards)
      : system(system), backwards(backwards) {}

  void collect(const Run &run, Run &choices) {
    for (const RunStep &step : llvm::reverse_conditionally(run, backwards)) {
      if (step.isRepeat()) {
        repeat(step, choices);
        continue;
      }
      const Transition &t = system.transitions[step.index];
      for (const Choice &choice :
           llvm::reverse_conditionally(t.choices, backwards))
        add(choice, t, step, choices);
    }
  }

private:
  /// The choices since a `Repeat`.
  struct Open {
    std::optional<Integer> count;
    Run body;
    friend bool operator==(const Open &, const Open &) = default;
  };

  Run &innermost(Run &choices) {
    return open.empty() ? choices : open.back().body;
  }

  void give(Polynomial value, Place at, Run &choices) {
    if (!open.empty() && !open.back().count)
      open.back().count = value.constant();
    else
      setNumbers(innermost(choices).emplace_back(RunStep{.at = at}),
                 {std::move(value)});
  }

  void add(const Choice &choice, const Transition &t, const RunStep &step,
           Run &choices) {
    switch (choice.kind) {
    case Choice::Kind::Branch:
      return innermost(choices).push_back({choice.index, choice.at});
    case Choice::Kind::Input:
      return give(numbersOf(step)[t.freeInputsBefore(choice.index)], choice.at,
                  choices);
    case Choice::Kind::Raise:
    case Choice::Kind::Lower:
      tally += choice.kind == Choice::Kind::Raise ? 1 : -1;
      return;
    case Choice::Kind::Tally:
      ++valuesGiven;
      return give(std::exchange(tally, 0), choice.at, choices);
    case Choice::Kind::Failure:
      return;
    case Choice::Kind::Repeat:
      return open.push_back({});
    case Choice::Kind::End:
      if (open.empty())
        return;
      auto [count, body] = open.pop_back_val();
      return appendRepeat(innermost(choices), std::move(body),
                          count.value_or(0));
    }
  }

  void repeat(const RunStep &step, Run &choices) {
    if (step.level > 0 || !step.varying.empty()) {
      Run body;
      collect(step.body, body);
      return appendRepeat(choices, std::move(body), numbersOf(step)[0],
                          step.level);
    }
    // The first rounds may finish what was counted or opened before them.
    constexpr int64_t mostUntypical = 3;
    for (Integer left = step.count; left.sign() > 0; left -= 1) {
      Integer before = tally;
      uint64_t givenBefore = valuesGiven;
      llvm::SmallVector<Open, 0> openBefore = open;
      Run body;
      collect(step.body, body);
      bool isTypical = ((tally == before || valuesGiven == givenBefore) &&
                        open == openBefore) ||
                       step.count - left >= mostUntypical;
      appendRepeat(choices, std::move(body), isTypical ? left : 1);
      if (isTypical) {
        tally.addProduct(tally - before, left - 1);
        return;
      }
    }
  }

  const System &system;
  bool backwards;
  Integer tally;
  uint64_t valuesGiven = 0;
  llvm::SmallVector<Open, 0> open;
};

class ChoiceFollower {
public:
  explicit ChoiceFollower(const System &system)
      : system(system), graph(system.graph()), at{system.start} {}

  std::optional<Run> run(const Run &choices) {
    Run run;
    bool fits = advance(run) && follow(choices, run) && !at.open;
    // The replay tells whether the run has failed by then.
    return fits || passedAssertion ? std::optional(std::move(run))
                                   : std::nullopt;
  }

private:
  struct Position {
    unsigned state;
    /// A transition that still lacks some of its inputs.
    std::optional<RunStep> open;
    friend bool operator==(const Position &, const Position &) = default;
  };

  /// Goes on to the next choice, or to a state without transitions.
  bool advance(Run &run) {
    size_t first = run.size();
    while (run.size() - first <= system.states.size()) {
      llvm::ArrayRef<unsigned> leaving = graph.outgoing(at.state);
      if (leaving.empty() || !system.transitions[leaving[0]].choices.empty())
        return true;
      take({leaving[0]}, run);
    }
    // Only an assertion can end a cycle without a choice, after any number of
    // rounds.
    auto begin = run.end() - 1;
    while (graph.source(begin->index) != at.state)
      --begin;
    constexpr uint64_t endlessBits = 1 << 12;
    if (Run cycle(begin, run.end());
        llvm::any_of(cycle, [&](const RunStep &step) {
          return system.transitions[step.index].asserts;
        }))
      appendRepeat(run, std::move(cycle), pow(Integer(2), endlessBits));
    return false;
  }

  bool follow(const Run &choices, Run &run) {
    return llvm::all_of(choices, [&](const RunStep &step) {
      return step.isRepeat() ? repeat(step, run) : choose(step, run);
    });
  }

  bool choose(const RunStep &choice, Run &run) {
    bool isValue = choice.hasInputs();
    if (!at.open) {
      llvm::ArrayRef<unsigned> leaving = graph.outgoing(at.state);
      if (choice.index >= leaving.size() ||
          isValue != (system.transitions[leaving[0]].choices[0].kind ==
                      Choice::Kind::Input))
        return false;
      at.open = {leaving[choice.index]};
    } else if (!isValue) {
      return false;
    }
    if (isValue) {
      std::vector<Polynomial> inputs = numbersOf(*at.open);
      llvm::append_range(inputs, numbersOf(choice));
      size_t given = inputs.size();
      setNumbers(*at.open, std::move(inputs));
      if (given < system.transitions[at.open->index].numFreeInputs())
        return true;
    } else if (system.transitions[at.open->index].numFreeInputs() > 0) {
      return true;
    }
    take(*std::exchange(at.open, std::nullopt), run);
    return advance(run);
  }

  void take(RunStep step, Run &run) {
    at.state = graph.target(step.index);
    passedAssertion |= system.transitions[step.index].asserts;
    run.push_back(std::move(step));
  }

  bool repeat(const RunStep &step, Run &run) {
    if (step.level > 0 || !step.varying.empty()) {
      Position before = at;
      Run body;
      if (!follow(step.body, body) || at != before)
        return false;
      appendRepeat(run, std::move(body), numbersOf(step)[0], step.level);
      return true;
    }
    // The first rounds may lead up to the cycle.
    for (size_t round = 0; round <= system.states.size() + 1; ++round) {
      Integer left = step.count - static_cast<int64_t>(round);
      if (left.sign() <= 0)
        return true;
      Position before = at;
      Run body;
      bool fits = follow(step.body, body);
      appendRepeat(run, std::move(body), fits && at == before ? left : 1);
      if (!fits || at == before)
        return fits;
    }
    return false;
  }

  const System &system;
  Graph graph;
  Position at;
  bool passedAssertion = false;
};

} // namespace

Run cprog::choicesAlong(const System &system, const Run &run) {
  Run choices;
  ChoiceCollector(system, /*backwards=*/false).collect(run, choices);
  return choices;
}

Run cprog::choicesAgainst(const System &system, const Run &run) {
  Run choices;
  ChoiceCollector(system, /*backwards=*/true).collect(run, choices);
  return choices;
}

std::optional<Run> cprog::followChoices(const System &system,
                                        const Run &choices) {
  return ChoiceFollower(system).run(choices);
}
