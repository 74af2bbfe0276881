// From a run of transitions to the choices of its source, and back.

#include "cprog/System/Run.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using Kind = Choice::Kind;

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
        add(choice, t, step.inputs, choices);
    }
  }

private:
  void add(const Choice &choice, const Transition &t, const Values &free,
           Run &choices) {
    switch (choice.kind) {
    case Kind::Branch:
      return choices.push_back({choice.index, choice.at});
    case Kind::Input:
      return choices.push_back(
          {.at = choice.at,
           .inputs = {free[llvm::count_if(
               llvm::ArrayRef(t.inputs).take_front(choice.index),
               std::mem_fn(&Input::isFree))]}});
    case Kind::Raise:
    case Kind::Lower:
      tally += choice.kind == Kind::Raise ? 1 : -1;
      return;
    case Kind::Tally:
      ++valuesGiven;
      return choices.push_back(
          {.at = choice.at, .inputs = {std::exchange(tally, 0)}});
    case Kind::Failure:
      return;
    }
  }

  void repeat(const RunStep &step, Run &choices) {
    for (Integer left = step.count; left.sign() > 0; left -= 1) {
      Integer before = tally;
      uint64_t givenBefore = valuesGiven;
      Run body;
      collect(step.body, body);
      // The first round may give a value that was counted before it.
      bool isTypical = tally == before || valuesGiven == givenBefore;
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
    bool isValue = !choice.inputs.empty();
    if (!at.open) {
      llvm::ArrayRef<unsigned> leaving = graph.outgoing(at.state);
      if (choice.index >= leaving.size() ||
          isValue !=
              (system.transitions[leaving[0]].choices[0].kind == Kind::Input))
        return false;
      at.open = {leaving[choice.index]};
    } else if (!isValue) {
      return false;
    }
    llvm::append_range(at.open->inputs, choice.inputs);
    if (at.open->inputs.size() <
        system.transitions[at.open->index].numFreeInputs())
      return true;
    take(*std::exchange(at.open, std::nullopt), run);
    return advance(run);
  }

  void take(RunStep step, Run &run) {
    at.state = graph.target(step.index);
    passedAssertion |= system.transitions[step.index].asserts;
    run.push_back(std::move(step));
  }

  bool repeat(const RunStep &step, Run &run) {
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
