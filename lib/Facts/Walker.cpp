#include "cprog/Facts/Walker.h"

#include "cprog/Math/PolynomialProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

Integer Walker::pick(const Interval &range) {
  constexpr int64_t draws = std::minstd_rand::modulus;
  Interval near = Interval::point(range.clamp(0));
  Integer radius = reach;
  if (likesEdges && random() % 2 == 0) {
    radius = 2;
    if (const auto &end = random() % 2 == 0 ? range.low : range.high;
        end && random() % 4 == 0)
      near = Interval::point(*end);
  }
  near.addMultiple(radius, {-1, 1});
  near.intersect(range);
  if (near.isEmpty())
    return 0;
  Integer width = *near.high - *near.low + 1, drawn;
  for (Integer covered = 1; covered == 1 || covered < width; covered *= draws)
    drawn = drawn * draws + static_cast<int64_t>(random());
  return *near.low + drawn % width;
}

/// Fixes one variable after the other, and leaves what resists to the solver.
std::optional<Values> Walker::solve(const Formula &formula, unsigned variables,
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

bool Walker::tryMove(const Move &move, Values &values, Budget &budget) {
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

void Walker::restart() {
  liking.clear();
  for (const Move &move : outline->moves)
    liking.push_back((1 + random() % 4) *
                     (move.to == move.from || outline->isHead[move.to]
                          ? 1 + random() % 3
                          : 1) *
                     (move.to == move.from ? 3 : 1));
}

const Move *Walker::tryMoves(unsigned state, Values &values, Budget &budget) {
  llvm::SmallVector<std::pair<unsigned, unsigned>> ways;
  for (unsigned way : outline->graph.outgoing(state))
    ways.emplace_back(random() / liking[way], way);
  llvm::sort(ways);
  auto next = llvm::find_if(ways, [&](auto way) {
    return tryMove(outline->moves[way.second], values, budget);
  });
  return next == ways.end() ? nullptr : &outline->moves[next->second];
}
