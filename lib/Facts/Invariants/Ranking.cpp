#include "cprog/Facts/Ranking.h"

#include "Templates.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

Formula Ranking::claimFor(const Level &level, const Move &move, bool lowers,
                          Budget &budget) {
  const Polynomial &before = level.byState.at(move.from);
  Polynomial drop =
      before - move.update.pullBack(level.byState.at(move.to), budget);
  return lowers ? Formula::nonNegative(before) && Formula::nonNegative(drop - 1)
                : Formula::nonNegative(drop);
}

/// Drops the moves that lie on no cycle, and takes out those of one component.
static std::vector<Move> takeComponent(std::vector<Move> &moves,
                                       unsigned states) {
  Graph graph(states);
  for (const Move &move : moves)
    graph.addEdge(move.from, move.to);
  Components components(graph);
  std::vector<Move> taken;
  for (Move &move : std::exchange(moves, {}))
    if (components.together(move.from, move.to))
      (taken.empty() || components.together(move.from, taken[0].from) ? taken
                                                                      : moves)
          .push_back(std::move(move));
  return taken;
}

/// Lowers as many of the moves as it can, the first ones first.
static std::optional<Ranking::Level> findLevel(const Invariants &facts,
                                               llvm::ArrayRef<Move> moves,
                                               unsigned degree,
                                               Budget &budget) {
  Ranking::Level level;
  auto common = std::make_unique<TemplateProgram>(*facts.outline, facts.byState,
                                                  degree, budget);
  for (const Move &move : moves)
    if (level.byState.try_emplace(move.from).second)
      common->addTemplate(move.from);
  for (const Move &move : moves)
    common->require(move, move.guard, {.before = 1, .after = -1});
  for (const Move &move : moves) {
    auto stricter = std::make_unique<TemplateProgram>(*common);
    stricter->require(move, move.guard, {.before = 1});
    stricter->require(move, move.guard,
                      {.before = 1, .after = -1, .isStrict = true});
    std::optional<std::vector<Polynomial>> ranks = stricter->solve();
    (ranks ? level.lowering : level.keeping).push_back(move);
    if (!ranks)
      continue;
    common = std::move(stricter);
    for (auto &[state, rank] : level.byState)
      rank = (*ranks)[state];
  }
  if (level.lowering.empty())
    return std::nullopt;
  return level;
}

Ranking Ranking::of(const Invariants &facts, Budget &budget) {
  constexpr size_t mostCases = 8;
  constexpr unsigned highestDegree = 2;
  std::vector<Move> open;
  for (const Move &move : facts.outline->moves)
    for (Formula &cube : move.guard.cubes(mostCases))
      open.emplace_back(move).guard = std::move(cube);
  Ranking ranking;
  while (true) {
    std::vector<Move> component = takeComponent(open, facts.byState.size());
    if (component.empty())
      return ranking;
    std::optional<Level> level;
    for (unsigned degree = 1; !level && degree <= highestDegree; ++degree)
      level = findLevel(facts, component, degree, budget);
    if (!level || budget.exhausted()) {
      ranking.unranked = std::move(component[0]);
      return ranking;
    }
    llvm::append_range(open, level->keeping);
    ranking.levels.push_back(std::move(*level));
  }
}
