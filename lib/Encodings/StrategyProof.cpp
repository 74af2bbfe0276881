#include "StrategyProof.h"
#include "Query.h"
#include "Script.h"

#include "cprog/Facts/Ranking.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace cprog;
using namespace cprog::encodings;

/// With those of the ghosts of the facts.
static std::vector<std::string> namesFor(const Invariants &facts,
                                         const Arena &arena) {
  std::vector<std::string> names = arena.system.counterNames();
  for (unsigned k = 0; names.size() < facts.outline->dimension; ++k)
    names.push_back("ghost " + std::to_string(k));
  return names;
}

/// The rules, and the ranks of each loop.
static std::vector<LoopInvariant> describe(const Strategy &strategy,
                                           const Invariants &facts,
                                           const Ranking &ranking,
                                           const Arena &arena) {
  std::vector<std::string> names = namesFor(facts, arena);
  std::vector<LoopInvariant> loops = strategy.rules;
  for (unsigned state : strategy.game.order) {
    std::vector<std::string> ranks;
    for (const Ranking::Level &level : ranking.levels)
      if (auto rank = level.byState.find(state);
          rank != level.byState.end() && !rank->second.isConstant())
        ranks.push_back(
            textOf(rank->second, [&](unsigned v) { return names[v]; }));
    if (!strategy.game.isHead[state] || ranks.empty())
      continue;
    auto loop =
        llvm::find_if(loops, [&](auto &rule) { return rule.state == state; });
    if (loop == loops.end())
      loop = loops.insert(loop, {arena.system.states[state].place, state});
    loop->facts.push_back("rank: " + llvm::join(ranks, ", then "));
  }
  return loops;
}

static Certificate certificateOf(const Strategy &strategy,
                                 const Invariants &facts,
                                 const Ranking &ranking, const Arena &arena) {
  Budget unlimited;
  const Outline &game = *facts.outline;
  std::vector<std::string> names = namesFor(facts, arena);
  auto nameOf = [&](unsigned state) {
    return state == game.start
               ? "the start"
               : "the state" + atPlace(arena.system.states[state].place);
  };
  auto factsAt = [&](unsigned state) {
    return Formula::all(facts.byState[state]);
  };
  Script script("Every solution has a run, by a strategy.");
  script.name("now", names);
  for (const LoopInvariant &rule : strategy.rules)
    script.remark("At " + nameOf(rule.state) + ": " +
                  llvm::join(rule.facts, ", else ") + ".");
  for (const Move &move : game.moves) {
    if (move.to != game.end)
      script.refute("A step from " + nameOf(move.from) +
                        " keeps the invariant.",
                    {factsAt(move.from), move.guard,
                     !move.update.pullBack(factsAt(move.to), unlimited)});
    else if (facts.excludesEnd)
      script.refute("It does not get stuck at " + nameOf(move.from) + ".",
                    {factsAt(move.from), move.guard});
  }
  for (auto [depth, level] : llvm::enumerate(ranking.levels)) {
    for (const auto &[state, rank] : level.byState)
      script.remark("Rank " + std::to_string(depth + 1) + " of " +
                    nameOf(state) + " is " +
                    textOf(rank, [&](unsigned v) { return names[v]; }) + ".");
    for (bool lowers : {true, false})
      for (const Move &move : lowers ? level.lowering : level.keeping)
        script.refute("A step from " + nameOf(move.from) +
                          (lowers ? " lowers it, and finds it at 0 or above."
                                  : " does not raise it."),
                      {factsAt(move.from), move.guard,
                       !Ranking::claimFor(level, move, lowers, unlimited)});
  }
  return {
      "strategy",
      std::string("that the steps of the strategy are the program's, that "
                  "it lists where it gets stuck, and that each cycle lowers "
                  "a rank") +
          (facts.knowsPowers ? ", and that a counter stays a power" : ""),
      script.text()};
}

Trial encodings::tryToProve(const Strategy &strategy, const Arena &arena,
                            Subject &subject, double effort) {
  Trial trial;
  Budget share(subject.budget, unitsOf(4 * effort));
  std::optional<Invariants> facts = Invariants::of(strategy.game, share);
  std::optional<Ranking> ranking;
  if (Budget forRanks(subject.budget, unitsOf(4 * effort));
      facts && facts->outline) {
    ranking = Ranking::of(*facts, forRanks);
    if (ranking->unranked)
      trial.unranked = arena.system.states[ranking->unranked->from].place;
  }
  bool ends = ranking && !ranking->unranked;
  Answer stuck{Verdict::Unreachable};
  if (!facts || !facts->excludesEnd)
    stuck = subject.ask(systemOf(strategy.game, arena.system), effort, ends);
  if (stuck.verdict == Verdict::Reachable) {
    trial.loss.emplace();
    for (unsigned holder : arena.holders)
      trial.loss->push_back(stuck.witness.initial[holder]);
  }
  if (!ends || stuck.verdict != Verdict::Unreachable)
    return trial;
  trial.proved =
      Half{{"a strategy never blocks, and a ranking function ends it",
            describe(strategy, *facts, *ranking, arena)}};
  if (!subject.options.certify)
    return trial;
  Certificate own = certificateOf(strategy, *facts, *ranking, arena);
  trial.proved->certificate =
      facts->excludesEnd ? own : joined(own, stuck.certificate);
  return trial;
}
