#include "Sampler.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

Sampler::Sampler(const Outline &outline)
    : outline(&outline), byState(outline.graph.numNodes()), walker(outline) {
  constexpr int64_t rounds = 24, farthest = 1 << 29;
  for (const Move &move : outline.moves)
    for (const auto &[counter, value] : move.update.rows())
      if (value.reads(counter))
        farReach = Interval{farReach, farthest}
                       .clamp(abs(value.constant()) * rounds)
                       .small();
}

void Sampler::record(unsigned state, Values values) {
  values.resize(outline->dimension);
  for (auto [counter, value] : llvm::enumerate(values))
    if (!outline->live[state][counter])
      value = 0;
  if (!llvm::is_contained(byState[state], values))
    byState[state].push_back(std::move(values));
}

/// Whether a walk from the state can only repeat one move, or end.
static bool isLastCycle(const Outline &outline, unsigned state) {
  llvm::SmallVector<unsigned> next;
  for (unsigned way : outline.graph.outgoing(state))
    if (outline.moves[way].to != outline.end)
      next.push_back(outline.moves[way].to);
  return next.size() == 1 && next[0] == state;
}

void Sampler::walkFrom(const Move &first, Values values, Budget &budget) {
  constexpr size_t mostSteps = 400, keptPerState = 6, mostKept = 260;
  // A few long stays in a last cycle show all that more of them would.
  constexpr size_t shortStay = 32, keptFromLongStays = 48;
  constexpr uint64_t mostBits = 200;
  walker.restart();
  std::vector<std::vector<Values>> kept(byState.size());
  std::vector<size_t> visits(byState.size());
  const Move *move = &first;
  Budget share(budget, unitsPerMillisecond / 2);
  for (size_t steps = 0; move && steps < mostSteps; ++steps) {
    if (!share.spend(16 + 4 * values.size()) || !move->update.apply(values))
      break;
    values.resize(move->dimension);
    if (steps == 0)
      record(move->to, values);
    if (llvm::any_of(values, [](const Integer &value) {
          return value.bits() > mostBits;
        }))
      break;
    std::vector<Values> &reservoir = kept[move->to];
    if (++visits[move->to] <= keptPerState)
      reservoir.push_back(values);
    else if (size_t slot = walker.random() % visits[move->to];
             slot < keptPerState)
      reservoir[slot] = values;
    if (visits[move->to] == shortStay &&
        byState[move->to].size() >= keptFromLongStays &&
        isLastCycle(*outline, move->to))
      break;
    move = walker.tryMoves(move->to, values, share);
  }
  for (auto [state, points] : llvm::enumerate(kept))
    for (Values &point : points)
      if (byState[state].size() < mostKept &&
          budget.spend(byState[state].size()))
        record(state, std::move(point));
}

void Sampler::walkFrom(const Move &move, const Formula &formula, unsigned walks,
                       Budget &budget) {
  std::array<unsigned, 5> reaches = {12, 5, farReach, 30, 200};
  for (unsigned walk = 0; walk < walks && !budget.exhausted(); ++walk) {
    walker.reach = reaches[walk % reaches.size()];
    if (std::optional<Values> values =
            walker.solve(formula, move.variables(), budget))
      walkFrom(move, std::move(*values), budget);
  }
}
