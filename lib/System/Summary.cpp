#include "cprog/System/Summary.h"

#include "cprog/Math/PolynomialProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

static constexpr size_t mostCases = 16;

static Move withRounds(Move rounds, int64_t fewest) {
  rounds.guard = std::move(rounds.guard) &&
                 Formula::nonNegative(
                     Polynomial::variable(rounds.variables() - 1) - fewest);
  return rounds;
}

std::optional<std::vector<Move>> cprog::allRoundsOf(const Move &path,
                                                    Budget &budget) {
  Move twice = path.then(path, budget);
  if (!mayRun(twice, budget))
    return std::vector{path};
  if (!path.parameters.empty())
    return std::nullopt;
  std::optional<Repetition> rounds = repetitionOf(path, {}, {}, budget);
  if (!rounds)
    return std::nullopt;
  if (rounds->isExact)
    return std::vector{withRounds(std::move(rounds->move), 1)};
  // The first round may be the odd one out. Then the rest is all there is, if
  // it has the second round and is closed under one more.
  Move rest = path.then(rounds->move, budget);
  unsigned count = path.dimension;
  auto allows = [&](const Polynomial &number, const Formula &known) {
    return follows(rest.guard.substitute(count, number, budget), known,
                   Effort::Brief, budget);
  };
  if (!allows(1, twice.guard) ||
      !allows(Polynomial::variable(count) + 1,
              withRounds(rest, 1).then(path, budget).guard))
    return std::nullopt;
  bool hasFirst = allows(0, path.guard);
  Polynomial later = Polynomial::variable(count) - 1;
  rest.substitute([&](unsigned v) { return v == count ? &later : nullptr; },
                  budget);
  if (hasFirst)
    return std::vector{std::move(rest)};
  return std::vector{path, withRounds(std::move(rest), 2)};
}

/// One or more rounds of paths that only follow each other in one order.
static std::optional<std::vector<Move>> allPhasesOf(llvm::ArrayRef<Move> paths,
                                                    Budget &budget) {
  Graph successors(paths.size());
  for (auto [i, first] : llvm::enumerate(paths))
    for (auto [j, second] : llvm::enumerate(paths))
      if (i != j && mayRun(first.then(second, budget), budget))
        successors.addEdge(i, j);
  std::vector<Move> cases;
  for (llvm::ArrayRef<unsigned> phase : Components(successors).members) {
    std::optional<std::vector<Move>> rounds =
        phase.size() == 1 ? allRoundsOf(paths[phase[0]], budget) : std::nullopt;
    if (!rounds)
      return std::nullopt;
    for (size_t earlier = 0, end = cases.size(); earlier < end; ++earlier) {
      for (const Move &later : *rounds) {
        Move both = cases[earlier].then(later, budget);
        both.simplify(budget);
        if (mayRun(both, budget))
          cases.push_back(std::move(both));
      }
    }
    llvm::append_range(cases, *rounds);
    if (cases.size() > mostCases)
      return std::nullopt;
  }
  return cases;
}

/// Fails unless each way round the loop is a single move.
static std::optional<std::vector<Move>> pathsAt(const Outline &outline,
                                                unsigned head) {
  std::vector<Move> paths;
  auto position = [&](unsigned state) {
    return llvm::find(outline.order, state);
  };
  for (unsigned index : outline.graph.incoming(head)) {
    const Move &move = outline.moves[index];
    if (position(move.from) > position(head))
      return std::nullopt;
    if (move.from == head)
      for (Formula &cube : move.guard.cubes(mostCases))
        paths.emplace_back(move).guard = std::move(cube);
  }
  return paths.size() > mostCases ? std::nullopt : std::optional(paths);
}

/// Puts the summary in front of each way out of the loop.
static void replaceLoop(Outline &outline, const ExactSummary &summary,
                        Budget &budget) {
  llvm::erase_if(outline.moves, [&](const Move &move) {
    return move.from == summary.head && move.to == summary.head;
  });
  for (size_t index = 0, end = outline.moves.size(); index < end; ++index) {
    for (const Move &rounds : summary.cases) {
      if (outline.moves[index].from != summary.head)
        break;
      Move exit = rounds.then(outline.moves[index], budget);
      exit.simplify(budget);
      if (mayRun(exit, budget))
        outline.moves.push_back(std::move(exit));
    }
  }
  outline.index(budget);
  contract(outline, budget);
  outline.index(budget);
}

/// Takes some of the states, in the order of the outline.
static std::vector<ExactSummary> summariseAt(std::vector<unsigned> states,
                                             Outline &outline, Budget &budget) {
  std::vector<ExactSummary> summaries;
  std::ranges::reverse(states);
  for (unsigned head : states) {
    if (!outline.isHead[head] || budget.exhausted())
      continue;
    Budget share(budget, 50 * unitsPerMillisecond);
    std::optional<std::vector<Move>> cases = pathsAt(outline, head);
    if (cases)
      cases = allPhasesOf(*cases, share);
    if (!cases || share.exhausted())
      continue;
    summaries.push_back({head, std::move(*cases)});
    replaceLoop(outline, summaries.back(), budget);
  }
  return summaries;
}

std::vector<ExactSummary> cprog::summariseLoops(Outline &outline,
                                                Budget &budget) {
  return summariseAt(outline.order, outline, budget);
}

void cprog::summariseInnerLoops(Outline &outline, Budget &budget) {
  Components components(outline.graph);
  std::vector<bool> isEntered(components.members.size());
  std::vector<unsigned> inner;
  for (unsigned state : outline.order) {
    if (isEntered[components.of[state]])
      inner.push_back(state);
    isEntered[components.of[state]] = true;
  }
  summariseAt(std::move(inner), outline, budget);
}
