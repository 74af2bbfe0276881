// For one strongly connected component whose updates generate a finite group.
// They permute the finitely many affine forms that a counter can be pulled back
// to, so a stabiliser chain decides the question however large the group is.
// Loops that commute may also tally their rounds in other counters.

#include "Evidence.h"
#include "Tallies.h"

#include "cprog/Engines/Route.h"

using namespace cprog;

namespace {

/// A walk, and how it permutes the forms. Pulling back reverses the order.
struct Walk {
  Run run;
  Permutation action;

  Walk then(const Walk &next) const {
    Walk both{run, compose(next.action, action)};
    llvm::append_range(both.run, next.run);
    return both;
  }
};

/// A path between the component and the start or the end.
struct Passage {
  unsigned state;
  std::vector<unsigned> path;
  GuardedUpdate step;
};

class GroupSearch {
public:
  GroupSearch(const Problem &problem, Budget &budget)
      : problem(problem), system(problem.system), budget(budget) {}

  Finding run() {
    for (const Interval &range : boundsIn(system.init, system.dimension())) {
      if (!range.isPoint())
        return Finding::unknown("the start is not a single configuration");
      initial.push_back(*range.low);
    }
    if (Outcome isGroup = findOrbit(); isGroup != Outcome::Yes)
      return Finding::unknown(
          isGroup == Outcome::No
              ? "the cycles are not one group without guards"
              : "the cycles generate no small or finite set of rows");
    std::vector<Passage> entries, exits;
    if (hasTallies())
      phases = Phases::of(*orbit, budget);
    if (hasTallies() && !phases)
      return Finding::unknown("a counter tallies loops that do not commute");
    if ((!phases && !findGenerators()) ||
        !explore({system.start}, /*forwards=*/true, entries) ||
        !explore({system.end}, /*forwards=*/false, exits))
      return Finding::unknown("there are too many paths");
    group.emplace(actions, orbit->rows.size(), orbit->counters.size(), budget);
    for (const Passage &entry : entries) {
      Found<Run> run = finish(entry, exits);
      if (run.exists())
        return Finding::reachable({initial, std::move(*run)});
      if (run.gaveUp())
        return Finding::unknown("the group is too large to search");
    }
    return Finding::unreachable();
  }

  Certificate evidence() const {
    if (orbit->counters.empty() || misses.empty())
      return {"formula", "that the lemma's cycles do not matter, and that no "
                         "path past them reaches the target"};
    return phases ? backByCounts(*orbit, tallies, misses)
                  : backByChain(*orbit, *group, actions, misses);
  }

private:
  bool isInside(unsigned state) const {
    return problem.components.together(state, base);
  }

  bool hasTallies() const {
    return !llvm::all_of(tallies, std::mem_fn(&Vector::empty));
  }

  Outcome findOrbit() {
    std::vector<Update> updates;
    for (auto [index, t] : llvm::enumerate(system.transitions)) {
      if (!problem.isOnCycle(t))
        continue;
      if (updates.empty())
        base = t.from;
      if (!isInside(t.from) || !t.step.guard.isTrue())
        return Outcome::No;
      positions[index] = updates.size();
      updates.push_back(t.step.update);
    }
    tallies = removeTallies(updates);
    if (updates.empty() ||
        (hasTallies() &&
         (llvm::all_of(updates, std::mem_fn(&Update::isIdentity)) ||
          problem.components.members[problem.components.of[base]].size() > 1)))
      return Outcome::No;
    constexpr size_t formsPerCounter = 64;
    orbit = RowOrbit::of(updates, formsPerCounter * system.dimension(), budget);
    if (!orbit)
      return Outcome::Unknown;
    return orbit->isGroup() ? Outcome::Yes : Outcome::No;
  }

  Walk walkAlong(llvm::ArrayRef<unsigned> path) {
    Walk walk{{}, identityPermutation(orbit->rows.size())};
    for (unsigned index : path)
      if (budget.spend(path.size() + walk.action.size()))
        walk = walk.then({{{index}}, orbit->actions[positions[index]]});
    return walk;
  }

  Walk between(unsigned from, unsigned to) {
    budget.spend(from == to ? 1 : problem.graph.numEdges());
    return walkAlong(*problem.graph.shortestPath(from, to));
  }

  /// In a finite group these generate every closed walk from the base. Fails if
  /// the budget ends.
  bool findGenerators() {
    for (auto [index, position] : positions) {
      const Transition &t = system.transitions[index];
      generators.push_back(between(base, t.from)
                               .then(walkAlong(index))
                               .then(between(t.to, base)));
      actions.push_back(generators.back().action);
      if (budget.exhausted())
        return false;
    }
    return true;
  }

  /// Lists the paths up to the component, and those that get by without it.
  /// Fails if they are too many.
  bool explore(const Passage &passage, bool forwards,
               std::vector<Passage> &found) {
    constexpr size_t mostPassages = 1000;
    unsigned state = passage.state;
    if (!budget.spend(1000 + passage.step.update.size()) ||
        passage.step.update.bits() > maxValueBits ||
        found.size() > mostPassages)
      return false;
    if (isInside(state) || (forwards && state == system.end))
      found.push_back(passage);
    if (isInside(state))
      return true;
    for (unsigned index : forwards ? problem.graph.outgoing(state)
                                   : problem.graph.incoming(state)) {
      const Transition &t = system.transitions[index];
      Passage longer{forwards ? t.to : t.from, passage.path,
                     forwards ? passage.step : t.step};
      longer.step.append(forwards ? t.step : passage.step);
      longer.path.insert(forwards ? longer.path.end() : longer.path.begin(),
                         index);
      if (!explore(longer, forwards, found))
        return false;
    }
    return true;
  }

  Found<Run> finish(const Passage &entry, llvm::ArrayRef<Passage> exits) {
    Values values = initial;
    if (!system.init.holds(values) || !entry.step.guard.holds(values))
      return Outcome::No;
    entry.step.update.apply(values);
    if (!isInside(entry.state))
      return system.target.holds(values) ? Found<Run>(runAlong(entry.path))
                                         : Outcome::No;
    for (const Passage &exit : exits)
      if (Found<Run> run = connect(values, entry, exit); !run.isImpossible())
        return run;
    return Outcome::No;
  }

  Found<Run> connect(Values values, const Passage &entry, const Passage &exit) {
    Run run = runAlong(entry.path);
    std::vector<unsigned> in = *problem.graph.shortestPath(entry.state, base);
    std::vector<unsigned> out = *problem.graph.shortestPath(base, exit.state);
    for (unsigned index : in)
      system.transitions[index].step.update.apply(values);
    Condition goal =
        exit.step.guard && exit.step.update.pullBack(system.target);
    for (unsigned index : llvm::reverse(out))
      goal = system.transitions[index].step.update.pullBack(goal);
    Found<Run> inside = phases ? loopsTo(values, goal) : wordTo(values, goal);
    if (inside.isImpossible())
      misses.push_back({values, goal});
    if (!inside.exists())
      return inside;
    llvm::append_range(run, runAlong(in));
    llvm::append_range(run, *inside);
    llvm::append_range(out, exit.path);
    llvm::append_range(run, runAlong(out));
    return run;
  }

  Found<Run> loopsTo(const Values &values, const Condition &goal) {
    Found<Values> counts =
        findCounts(*orbit, *phases, tallies, values, goal, budget);
    if (!counts.exists())
      return counts.outcome();
    Run run;
    for (auto [index, position] : positions)
      appendRepeat(run, {{index}}, (*counts)[position]);
    return run;
  }

  Found<Run> wordTo(const Values &values, const Condition &goal) {
    Found<Permutation> element = findElement(values, goal);
    if (!element.exists())
      return element.outcome();
    Found<std::vector<Power>> word = group->spell(*element, budget);
    if (!word.exists())
      return Outcome::Unknown;
    Run run;
    for (const Power &power : llvm::reverse(*word)) {
      Run body;
      for (unsigned generator : llvm::reverse(power.generators))
        llvm::append_range(body, generators[generator].run);
      appendRepeat(run, std::move(body), power.exponent);
    }
    return run;
  }

  /// Fixes the counters one by one, and tests each comparison as soon as it
  /// can.
  Found<Permutation> findElement(const Values &before, const Condition &goal) {
    llvm::ArrayRef<unsigned> counters = orbit->counters;
    Values after = before;
    size_t cost = goal.size();
    return group->search(
        [&](llvm::ArrayRef<unsigned> images) {
          if (!images.empty())
            after[counters[images.size() - 1]] =
                orbit->rows[images.back()].evaluate(before);
          llvm::ArrayRef<unsigned> open = counters.drop_front(images.size());
          budget.spend(cost);
          return goal.holdsGiven([&](const Condition &atom) {
            return llvm::any_of(atom.expr().terms,
                                [&](const Vector::Entry &term) {
                                  return llvm::binary_search(open, term.index);
                                }) ||
                   atom.holds(after);
          });
        },
        budget);
  }

  const Problem &problem;
  const System &system;
  Budget &budget;
  Values initial;
  unsigned base = 0;
  /// By action of the orbit, what it adds to the counters outside.
  std::vector<Vector> tallies;
  std::optional<RowOrbit> orbit;
  /// Only if there are tallies.
  std::optional<Phases> phases;
  /// By transition of the component, its place among the orbit's actions.
  std::map<unsigned, size_t> positions;
  std::vector<Walk> generators;
  std::vector<Permutation> actions;
  std::optional<PermutationGroup> group;
  std::vector<Miss> misses;
};

} // namespace

static Finding searchGroup(const Problem &problem, Budget &budget) {
  // The tables of cosets and words grow with the work.
  Budget bounded(budget, 20'000 * unitsPerMillisecond);
  auto search = std::make_shared<GroupSearch>(problem, bounded);
  Finding finding = search->run();
  if (finding.verdict == Verdict::Unreachable)
    finding.formula = [search] { return search->evidence(); };
  return finding;
}

CPROG_DEFINE_ROUTE(group) = {
    .name = "group",
    .summary = "Cycles that form a finite group",
    .method = "A stabiliser chain, for one component whose updates form a "
              "finite group, and a single start. Powers that move few points "
              "keep the run short. Loops that commute may tally their rounds; "
              "then congruences give their counts.",
    .why = "the cycles generate a finite group",
    .evidence = Evidence::Formula,
    .partOf = "monoid",
    .engines = {{searchGroup,
                 [](const Shape &shape) {
                   return shape.hasGuardOnCycle ? Promise::None : Promise::Fair;
                 }}},
};
