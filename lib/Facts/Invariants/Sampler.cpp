#include "Sampler.h"

#include "cprog/Math/PolynomialProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

// NOLINTNEXTLINE(bugprone-random-generator-seed): answers must be repeatable.
Sampler::Sampler(const Outline &outline)
    : outline(&outline), byState(outline.graph.numNodes()) {
  constexpr int64_t rounds = 24, farthest = 1 << 29;
  for (const Move &move : outline.moves)
    for (const auto &[counter, value] : move.update.rows())
      if (value.reads(counter))
        farReach = Interval{farReach, farthest}
                       .clamp(abs(value.constant()) * rounds)
                       .small();
}

Integer Sampler::pick(const Interval &range) {
  Interval near = Interval::point(range.clamp(0));
  near.addMultiple(reach, {-1, 1});
  near.intersect(range);
  if (near.isEmpty())
    return 0;
  return *near.low +
         static_cast<int64_t>(random()) % (*near.high - *near.low + 1);
}

/// Fixes one variable after the other, and leaves what resists to the solver.
std::optional<Values> Sampler::solve(const Formula &formula, unsigned variables,
                                     Budget &budget) {
  constexpr unsigned attempts = 3;
  Budget share(budget, 2 * unitsPerMillisecond);
  Elimination system(formula);
  system.solveAllEquations(Elimination::anyVariable, share);
  llvm::SmallVector<unsigned> open = system.formula.variables();
  llvm::shuffle(open.begin(), open.end(), random);
  for (unsigned variable : open) {
    for (unsigned i = 0; i < attempts && system.formula.reads(variable); ++i) {
      Polynomial value = pick(system.formula.rangeOf(variable));
      if (!system.formula.substitute(variable, value, share).isFalse())
        system.replace(variable, std::move(value), share);
    }
  }
  Solution solution =
      solvePolynomials(system.formula, variables, Effort::Brief, share);
  if (!solution.exists())
    return std::nullopt;
  for (unsigned variable = 0; variable < variables; ++variable)
    if (!system.formula.reads(variable))
      solution.values[variable] = pick({});
  system.complete(solution.values);
  return std::move(solution.values);
}

void Sampler::record(unsigned state, Values values) {
  values.resize(outline->dimension);
  for (auto [counter, value] : llvm::enumerate(values))
    if (!outline->live[state][counter])
      value = 0;
  if (!llvm::is_contained(byState[state], values))
    byState[state].push_back(std::move(values));
}

bool Sampler::tryMove(const Move &move, Values &values, Budget &budget) {
  values.resize(move.dimension);
  bool isFree = false;
  for (const Move::Parameter &parameter : move.parameters) {
    values.emplace_back();
    if (parameter.kind != Move::Parameter::Kind::Free)
      continue;
    isFree = true;
    budget.spend(4 * move.guard.size());
    values.back() = pick(move.guard.rangeOf(values.size() - 1));
  }
  move.complete(values);
  budget.spend(4 + move.guard.size());
  if (move.guard.holds(values))
    return true;
  if (!isFree)
    return false;
  std::vector<Polynomial> known(values.begin(), values.end());
  Formula rest = move.guard.substitute(
      [&](unsigned v) { return move.isParameter(v) ? nullptr : &known[v]; },
      budget);
  std::optional<Values> solution =
      rest.isFalse() ? std::nullopt : solve(rest, move.variables(), budget);
  if (solution)
    llvm::copy(llvm::drop_begin(*solution, move.dimension),
               values.begin() + move.dimension);
  return solution.has_value();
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
  // Each walk has its own liking for the moves, or none would stay in a loop.
  std::vector<unsigned> liking;
  for (const Move &move : outline->moves)
    liking.push_back((1 + random() % 4) *
                     (move.to == move.from || outline->isHead[move.to]
                          ? 1 + random() % 3
                          : 1) *
                     (move.to == move.from ? 3 : 1));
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
    else if (size_t slot = random() % visits[move->to]; slot < keptPerState)
      reservoir[slot] = values;
    if (visits[move->to] == shortStay &&
        byState[move->to].size() >= keptFromLongStays &&
        isLastCycle(*outline, move->to))
      break;
    llvm::SmallVector<std::pair<unsigned, unsigned>> ways;
    for (unsigned way : outline->graph.outgoing(move->to))
      ways.emplace_back(random() / liking[way], way);
    llvm::sort(ways);
    auto next = llvm::find_if(ways, [&](auto way) {
      return tryMove(outline->moves[way.second], values, share);
    });
    move = next == ways.end() ? nullptr : &outline->moves[next->second];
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
    reach = reaches[walk % reaches.size()];
    if (std::optional<Values> values = solve(formula, move.variables(), budget))
      walkFrom(move, std::move(*values), budget);
  }
}
