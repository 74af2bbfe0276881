// Follows each path with symbolic values, and takes each loop in closed form.
// Unlike the closed-form route, it never allows more than the loop does.

#include "Ways.h"
#include "LastTests.h"

#include "cprog/System/Growth.h"
#include "cprog/System/Summary.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

/// The counters that only gain constants and multiples of counters that only
/// gain constants. They spoil no closed form, and a loop that no test ends is
/// often meant to empty one.
static llvm::BitVector findSums(const System &system) {
  llvm::BitVector counts(system.dimension(), true), sums = counts;
  for (const Transition &t : system.transitions) {
    for (const Update::Row &row : t.step.update.rows())
      if (!row.isTranslation())
        counts.reset(row.counter);
    if (t.product)
      for (unsigned counter :
           {t.product->source, t.product->factor, t.product->destination})
        counts[counter] = sums[counter] = false;
  }
  for (const Transition &t : system.transitions)
    for (const auto &[counter, value] : t.step.update.rows())
      if (value.terms[counter] != 1 ||
          llvm::any_of(value.terms, [&](auto &term) {
            return term.index != counter &&
                   (isInput(term.index) || !counts[term.index]);
          }))
        sums.reset(counter);
  return sums;
}

/// Adds a case of the move for each value of its signs.
static void addBySigns(Move move, std::vector<Move> &moves, Budget &budget) {
  auto sign = llvm::find_if(move.parameters, [](auto &parameter) {
    return parameter.kind == Move::Parameter::Kind::Sign;
  });
  if (sign == move.parameters.end() || budget.exhausted())
    return moves.push_back(std::move(move));
  unsigned variable = move.dimension + (sign - move.parameters.begin());
  Formula isPlain = Formula::nonNegative(std::exchange(*sign, {}).of);
  for (Polynomial value : {1, 0}) {
    Move half = move;
    half.guard = std::move(half.guard) && (value == 1 ? isPlain : !isPlain);
    half.substitute(
        [&](unsigned v) { return v == variable ? &value : nullptr; }, budget);
    half.simplify(budget);
    addBySigns(std::move(half), moves, budget);
  }
}

static void sortMoves(Ways &ways, Budget &budget) {
  constexpr size_t mostCases = 16;
  const Outline &outline = ways.arena.outline;
  ways.exits.resize(outline.graph.numNodes());
  ways.loops.resize(outline.graph.numNodes());
  for (const Move &move : outline.moves) {
    if (move.from != move.to) {
      addBySigns(move, ways.exits[move.from], budget);
    } else if (!move.update.rows().empty()) {
      for (Formula &cube : move.guard.cubes(mostCases)) {
        Move path = move;
        path.guard = std::move(cube);
        addBySigns(std::move(path), ways.loops[move.from], budget);
      }
    }
  }
}

/// Whether the order of their rounds cannot matter.
static bool commute(llvm::ArrayRef<Move> loops, Budget &budget) {
  constexpr size_t mostLoops = 64;
  return loops.size() <= mostLoops && llvm::all_of(loops, [&](const Move &a) {
           return a.guard.isTrue() && a.parameters.empty() &&
                  llvm::all_of(loops, [&](const Move &b) {
                    return &b >= &a ||
                           a.then(b, budget).update == b.then(a, budget).update;
                  });
         });
}

namespace {

struct Path {
  unsigned state;
  /// Its dependents are the values of the counters, and then the terms.
  Elimination known;
  std::vector<Leg> legs;
  unsigned nextParameter;
  /// The tests of the end that `known` does not include yet.
  std::vector<const Formula *> open;
  /// The legs since it came to its state, which are paths of the loop there.
  size_t legsHere = 0;

  Polynomial addParameter() {
    return known.dependents.emplace_back(Polynomial::variable(nextParameter++));
  }
  void require(const Formula &formula) {
    known.formula = std::move(known.formula) && formula;
  }
};

class Walk {
public:
  Walk(Ways &ways, Budget &budget)
      : ways(ways), outline(ways.arena.outline), budget(budget),
        position(outline.graph.numNodes()), lastTests(outline) {
    for (auto [rank, state] : llvm::enumerate(outline.order))
      position[state] = rank;
  }

  void run() {
    constexpr size_t mostWays = 1024;
    Path first{.state = outline.start,
               .nextParameter = firstParameter + outline.dimension};
    first.known.dependents = ways.arena.start;
    llvm::append_range(first.known.dependents, ways.arena.start);
    for (const Formula &test : lastTests.all)
      first.open.push_back(&test);
    waiting.push_back(std::move(first));
    while (!waiting.empty() && ways.all.size() < mostWays &&
           !budget.exhausted()) {
      // Polynomials that grow too large end only one path.
      Budget share(budget, UINT64_MAX);
      size_t before = waiting.size() - 1;
      advance(waiting.pop_back_val(), share);
      if (share.exhausted()) {
        waiting.truncate(before);
        giveUp({});
      }
    }
    ways.hasEveryRun &= waiting.empty();
  }

private:
  void giveUp(Place loop) {
    ways.hasEveryRun = false;
    if (!ways.obstacle.isKnown())
      ways.obstacle = loop;
  }

  /// With `isLast`, the path is about to move to the end. Returns whether it is
  /// worth following.
  bool simplify(Path &path, bool isLast, Budget &share) const {
    std::vector<Formula> settled = {std::move(path.known.formula)};
    llvm::erase_if(path.open, [&](const Formula *test) {
      if (!isLast && !lastTests.isSettled(*test, path.state))
        return false;
      settled.push_back(test->substitute(
          [&](unsigned v) { return &path.known.dependents[v]; }, share));
      return true;
    });
    path.known.formula = Formula::all(std::move(settled));
    share.spend(path.known.dependents.size() + 16 * path.known.formula.size());
    solveParameters(path.known, share);
    return !path.known.formula.isFalse() && !share.exhausted();
  }

  static Assignment nextArguments(const Path &path, const Move &move) {
    std::vector<Polynomial> parameters;
    for (unsigned k = 0; k < move.parameters.size(); ++k)
      parameters.push_back(Polynomial::variable(path.nextParameter + k));
    return argumentsOf(move, path.known.dependents, parameters);
  }

  static bool mayTake(const Path &path, const Move &move, Budget &share) {
    return move.guard.isTrue() ||
           !isImpossible(
               path.known.formula &&
                   nextArguments(path, move).pullBack(move.guard, share),
               Effort::Glance, share);
  }

  static void addLeg(Path &path, Leg leg) {
    for (size_t k = 0; k < leg.move->parameters.size(); ++k)
      path.addParameter();
    path.legsHere = leg.move->to == path.state ? path.legsHere + 1 : 0;
    path.state = leg.move->to;
    path.legs.push_back(leg);
  }

  void takeOnce(Path path, const Move &move, Budget &share) {
    if (move.to == outline.end && !simplify(path, /*isLast=*/true, share))
      return;
    Assignment arguments = nextArguments(path, move);
    path.require(arguments.pullBack(move.guard, share));
    for (const auto &[counter, value] : move.update.rows())
      path.known.dependents[counter] = arguments.pullBack(value, share);
    addLeg(path, {&move});
    waiting.push_back(std::move(path));
  }

  /// Some rounds of a loop, all with the same parameters.
  struct Rounds {
    /// The parameter that counts them.
    unsigned count;
    Assignment values;
    Formula guard;
  };

  static std::optional<Rounds> roundsOf(const Path &path, const Move &loop,
                                        Budget &share) {
    unsigned k = path.nextParameter + loop.parameters.size();
    std::optional<Assignment> values =
        closedFormOf(loop, nextArguments(path, loop), k, share);
    std::optional<Formula> guard =
        values ? inAllRounds(values->pullBack(loop.guard, share), k,
                             path.known.formula, share)
               : std::nullopt;
    if (!guard)
      return std::nullopt;
    return Rounds{k, std::move(*values), std::move(*guard)};
  }

  /// Without `fewest`, the number of rounds may be negative.
  static void takeRounds(Path &path, Leg leg, const Rounds &rounds,
                         std::optional<int64_t> fewest) {
    for (const auto &[counter, value] : leg.move->update.rows())
      path.known.dependents[counter] = rounds.values.valueOf(counter);
    addLeg(path, leg);
    Polynomial count = path.addParameter();
    path.require(fewest ? rounds.guard && Formula::nonNegative(count - *fewest)
                        : rounds.guard);
  }

  /// Takes all that the loops of a state can do without a fork, or returns
  /// false with the path as it was.
  bool takeLoopsInTurn(Path &path, Budget &share) {
    llvm::ArrayRef<Move> loops = ways.loops[path.state];
    if (loops.size() == 1) {
      std::optional<Rounds> rounds = loops[0].parameters.empty()
                                         ? roundsOf(path, loops[0], share)
                                         : std::nullopt;
      if (!rounds ||
          !isImpossible(path.known.formula &&
                            !rounds->guard.substitute(rounds->count, 0, share),
                        Effort::Glance, share))
        return false;
      takeRounds(path, {loops.data(), true}, *rounds, 0);
      return true;
    }
    if (!commute(loops, share))
      return false;
    bool undoes = loops.size() == 2 &&
                  loops[0].then(loops[1], share).update.rows().empty();
    if (undoes)
      forEachVarying(loops[1].run, [&](const Polynomial &) { undoes = false; });
    for (const Move &loop : loops.drop_back(undoes)) {
      if (std::optional<Rounds> rounds = roundsOf(path, loop, share))
        takeRounds(path, {&loop, true, undoes ? &loops[1] : nullptr}, *rounds,
                   undoes ? std::nullopt : std::optional(0));
      else
        giveUp(loop.place);
    }
    return true;
  }

  /// Forks for each path of the loop that can come next. A run with more phases
  /// than this follows has no way.
  void takePhase(const Path &path, const Move &loop, Budget &share) {
    constexpr size_t mostPhases = 6, mostSingles = 2, fewPaths = 3;
    auto here = llvm::ArrayRef(path.legs).take_back(path.legsHere);
    bool hasRepeated = llvm::any_of(
        here, [&](const Leg &leg) { return leg.move == &loop && leg.repeats; });
    if ((hasRepeated && here.back().move == &loop && loop.parameters.empty()) ||
        !mayTake(path, loop, share))
      return;
    bool isLate = !ways.hasEveryRun && !here.empty() &&
                  &loop < here.back().move &&
                  ways.loops[path.state].size() > fewPaths;
    if (hasRepeated || isLate || here.size() == mostPhases)
      return giveUp(loop.place);
    if (std::optional<Rounds> rounds = roundsOf(path, loop, share))
      return takeRounds(waiting.emplace_back(path), {&loop, true}, *rounds, 1);
    if (llvm::count_if(here, [&](const Leg &leg) {
          return leg.move == &loop;
        }) == mostSingles)
      return giveUp(loop.place);
    takeOnce(path, loop, share);
  }

  void advance(Path path, Budget &share) {
    if (!simplify(path, /*isLast=*/false, share))
      return;
    if (path.state == outline.end)
      return finish(std::move(path), share);
    if (path.legsHere > 0 || !takeLoopsInTurn(path, share))
      for (const Move &loop : llvm::reverse(ways.loops[path.state]))
        takePhase(path, loop, share);
    llvm::ArrayRef<Move> exits = ways.exits[path.state];
    llvm::SmallVector<const Move *> next;
    for (const Move &move : llvm::reverse(exits)) {
      bool goesBack = position[move.to] < position[move.from];
      if ((goesBack || exits.size() > 1) && !mayTake(path, move, share))
        continue;
      if (goesBack)
        giveUp(ways.arena.system.states[move.to].place);
      else
        next.push_back(&move);
    }
    if (next.empty())
      return;
    for (const Move *move : llvm::drop_end(next))
      takeOnce(path, *move, share);
    takeOnce(std::move(path), *next.back(), share);
  }

  void finish(Path path, Budget &share) {
    llvm::ArrayRef<Polynomial> numbers = path.known.dependents;
    Offer offer{std::move(path.known.formula),
                numbers.drop_front(outline.dimension)};
    for (const Polynomial &value : numbers.take_front(outline.dimension))
      if (llvm::any_of(value.variables(), isOpen))
        offer.hints.push_back(value);
    if (!share.exhausted())
      ways.all.push_back({std::move(path.legs), std::move(offer)});
  }

  Ways &ways;
  const Outline &outline;
  Budget &budget;
  /// By state, its place in the order of the outline.
  std::vector<unsigned> position;
  LastTests lastTests;
  llvm::SmallVector<Path, 0> waiting;
};

} // namespace

std::unique_ptr<Ways> Ways::of(const Subject &subject, Budget &budget) {
  Budget share(budget, UINT64_MAX);
  std::optional<Arena> arena =
      Arena::of(subject, /*knowsEnd=*/true, findSums(subject.system), share);
  if (!arena)
    return nullptr;
  auto ways = std::make_unique<Ways>(Ways{std::move(*arena)});
  summariseInnerLoops(ways->arena.outline, share);
  sortMoves(*ways, share);
  if (share.exhausted())
    return nullptr;
  Walk(*ways, budget).run();
  return ways;
}
