#include "InputTrials.h"
#include "Stretch.h"

#include "cprog/Facts/Configurations.h"
#include "cprog/Math/Acceleration.h"
#include "cprog/Smt/Z3.h"

#include <map>

using namespace cprog;

namespace {

class ConcreteSearch {
public:
  ConcreteSearch(const Problem &problem, std::vector<Interval> ranges,
                 const Pruner &pruner, Budget &budget)
      : seen(std::make_shared<Configurations>(problem.system.dimension())),
        problem(problem), system(problem.system), ranges(std::move(ranges)),
        pruner(pruner), budget(budget), beforeStart(system.states.size()),
        trials(system) {}

  Finding run() {
    std::vector<Condition> start = {system.init};
    for (auto [i, range] : llvm::enumerate(ranges))
      start.push_back(range.holding(LinearExpr::variable(i)));
    Solution first = solveCondition(Condition::all(std::move(start)),
                                    system.dimension(), budget);
    if (first.outcome == Outcome::Unknown)
      return {};
    if (first.exists())
      add(beforeStart, first.values, {});
    for (unsigned i = 0; !found && (i < seen->size() || !trials.empty());) {
      if (i < seen->size())
        expand(i++);
      // Some inputs have no end, so they take turns with the configurations.
      if (!trials.empty())
        attempt(trials.pop(budget));
      // Each leaves the expansion incomplete.
      if (!found && (seen->isFull() || trials.isFull() || budget.exhausted()))
        return Finding::unknown("there are too many configurations");
    }
    if (found)
      return Finding::reachable(witnessOf(*found));
    return exploded ? Finding::explosion() : Finding::unreachable();
  }

  /// Whether a solver could check a list of all that was passed.
  bool isListable() const {
    constexpr int64_t mostListed = 200'000;
    return skippedEntries && *skippedEntries + seen->size() <= mostListed;
  }

  std::shared_ptr<Configurations> seen;
  /// What `seen` lacks. It is complete if the search is listable.
  std::vector<Stretch> skipped;
  std::optional<Integer> skippedEntries = 0;

private:
  struct Origin {
    unsigned parent, transition;
  };

  bool add(unsigned state, llvm::ArrayRef<Integer> next, Origin origin) {
    uint64_t words = 8;
    for (const Integer &value : next)
      words += value.words();
    budget.spend(2 * words);
    if (words > maxValueBits / 64 &&
        Vector::fromDense(next).norm().bits() > maxValueBits) {
      exploded = true;
      return false;
    }
    if ((state != beforeStart && pruner.isHopeless(state, next)) ||
        !seen->insert(state, next))
      return false;
    origins.push_back(origin);
    if (state == system.end && !found && system.target.holds(next))
      found = seen->size() - 1;
    return true;
  }

  /// The start values are themselves searched, by steps of one.
  void expandStart(unsigned from) {
    if (system.init.holds(values))
      add(system.start, values, {from});
    for (auto [i, range] : llvm::enumerate(ranges)) {
      for (int step : {1, -1}) {
        if (!range.contains(values[i] + step) || seen->isFull())
          continue;
        values[i] += step;
        add(beforeStart, values, {from});
        values[i] -= step;
      }
    }
  }

  void expand(unsigned from) {
    unsigned state = seen->stateOf(from);
    values = seen->valuesOf(from);
    if (state == beforeStart)
      return expandStart(from);
    enabled.clear();
    bool mayJump = true;
    for (unsigned index : problem.graph.outgoing(state)) {
      const Transition &t = system.transitions[index];
      if (!t.inputs.empty()) {
        mayJump = false;
        if (t.numFreeInputs() == 0)
          attempt({from, index});
        else
          trials.open(from, index, values, budget);
      } else if (budget.spend(2) && t.step.guard.holds(values)) {
        enabled.push_back(index);
      }
    }
    if (enabled.size() == 1 && mayJump && jump(from, enabled[0]))
      return;
    for (unsigned index : enabled) {
      const Transition &t = system.transitions[index];
      next = values;
      t.step.update.apply(next);
      add(t.to, next, {from, index});
    }
  }

  void attempt(InputTrials::Trial trial) {
    next = seen->valuesOf(trial.configuration);
    budget.spend(8 + next.size());
    Outcome fires = trials.fire(trial, next);
    exploded |= fires == Outcome::Unknown;
    if (fires == Outcome::Yes &&
        add(system.transitions[trial.transition].to, next,
            {trial.configuration, trial.transition}) &&
        !trial.free.empty())
      inputs[seen->size() - 1] = std::move(trial.free);
  }

  /// A loop, for the rounds in which it is the only choice.
  struct Forced {
    Formula guard;
    Assignment update;
    /// It is not asked again so many times, since a question takes long.
    unsigned pause = 0, lastPause = 0;
  };

  Forced &forcedLoop(unsigned index) {
    auto [entry, isNew] = loops.try_emplace(index);
    if (!isNew)
      return entry->second;
    const Transition &loop = system.transitions[index];
    std::vector<Condition> parts;
    if (loop.from == system.end)
      parts.push_back(!system.target);
    for (unsigned other : problem.graph.outgoing(loop.from)) {
      const Condition &guard = system.transitions[other].step.guard;
      budget.spend(16 * guard.size());
      parts.push_back(other == index ? guard : !guard);
    }
    return entry->second = {Formula(Condition::all(std::move(parts))),
                            Assignment(loop.step.update)};
  }

  /// Takes a loop for as long as it is sure to be the only choice.
  bool jump(unsigned from, unsigned index) {
    constexpr unsigned worthJumping = 64, mostWays = 32, longestPause = 256;
    const Transition &loop = system.transitions[index];
    if (loop.to != loop.from ||
        problem.graph.outgoing(loop.from).size() > mostWays)
      return false;
    Forced &forced = forcedLoop(index);
    if (forced.pause > 0) {
      --forced.pause;
      return false;
    }
    Budget brief(budget, 20 * unitsPerMillisecond);
    std::optional<Integer> rounds =
        lastingRounds(forced.guard, forced.update, values, brief);
    if (rounds && *rounds < worthJumping) {
      forced.pause = forced.lastPause =
          std::min(2 * forced.lastPause + 1, longestPause);
      return false;
    }
    forced.lastPause = 0;
    Stretch stretch{&loop, values, rounds};
    if (!rounds) {
      noteSkipped(std::move(stretch));
      return true;
    }
    std::optional<Update> power = loop.step.update.power(*rounds);
    if (!power) {
      exploded = true;
      return true;
    }
    budget.spend(16 * rounds->words() * power->size());
    power->apply(values);
    noteSkipped(std::move(stretch));
    if (add(loop.to, values, {from, index}))
      jumps[seen->size() - 1] = *rounds;
    return true;
  }

  void noteSkipped(Stretch stretch) {
    if (!isListable())
      return;
    std::optional<Integer> entries = stretch.entries(values);
    skippedEntries = entries ? *entries + *skippedEntries : entries;
    skipped.push_back(std::move(stretch));
  }

  Witness witnessOf(unsigned last) const {
    Run backwards;
    Run path;
    auto flush = [&] {
      llvm::append_range(backwards, folded(std::exchange(path, {})));
    };
    for (; seen->stateOf(origins[last].parent) != beforeStart;
         last = origins[last].parent) {
      auto jumped = jumps.find(last);
      if (jumped == jumps.end()) {
        path.push_back({origins[last].transition});
        if (auto given = inputs.find(last); given != inputs.end())
          path.back().inputs = given->second;
        continue;
      }
      flush();
      appendRepeat(backwards, {{origins[last].transition}}, jumped->second);
    }
    flush();
    return {seen->valuesOf(last), reversed(std::move(backwards))};
  }

  const Problem &problem;
  const System &system;
  std::vector<Interval> ranges;
  const Pruner &pruner;
  Budget &budget;
  /// The state of a candidate for the start values.
  unsigned beforeStart;
  std::vector<Origin> origins;
  std::map<unsigned, Forced> loops;
  std::map<unsigned, Integer> jumps;
  std::map<unsigned, Values> inputs;
  InputTrials trials;

  std::optional<unsigned> found;
  bool exploded = false;
  Values values, next;
  std::vector<unsigned> enabled;
};

} // namespace

Finding cprog::searchConfigurations(const Problem &problem,
                                    std::vector<Interval> ranges,
                                    const std::shared_ptr<const Pruner> &pruner,
                                    Budget &budget) {
  ConcreteSearch search(problem, std::move(ranges), *pruner, budget);
  Finding finding = search.run();
  if (finding.verdict != Verdict::Unreachable || !search.isListable())
    return finding;
  // A jump is quick, and listing its rounds is not. That explains nothing.
  if (*search.skippedEntries > static_cast<int64_t>(search.skipped.size()))
    finding.explainLoops = [](Budget &) {
      return std::vector<LoopInvariant>();
    };
  finding.invariant = [&problem, pruner, seen = search.seen,
                       skipped = std::move(search.skipped)] {
    Invariant invariant = pruner->assumptions(problem);
    std::vector<Condition> listed =
        seen->describe(problem.system.states.size(),
                       [](llvm::ArrayRef<Integer> v) { return equalTo(v); });
    std::vector<std::vector<Condition>> cases(listed.size());
    for (auto [state, known] : llvm::enumerate(listed))
      cases[state] = {pruner->hopeless(state), std::move(known)};
    for (const Stretch &stretch : skipped)
      cases[stretch.loop->from].push_back(stretch.describe(invariant));
    for (auto [state, own] : llvm::enumerate(cases))
      invariant.require(state, Condition::any(std::move(own)));
    return invariant.statedFor(problem.system);
  };
  return finding;
}
