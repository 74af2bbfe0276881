#include "cprog/Facts/Invariants.h"

#include "Candidates.h"
#include "Ghosts.h"
#include "Potential.h"
#include "Powers.h"

#include "cprog/Facts/Hull.h"

using namespace cprog;

namespace {

/// Gathers facts about one outline.
class Strengthening {
public:
  Strengthening(Invariants known, Budget &budget)
      : result(std::move(known)), outline(*result.outline), samples(outline),
        budget(budget) {
    constexpr unsigned walks = 64;
    llvm::ArrayRef<unsigned> firstMoves = outline.graph.outgoing(outline.start);
    for (unsigned index : firstMoves)
      samples.walkFrom(outline.moves[index], outline.moves[index].guard,
                       std::max<size_t>(4, walks / firstMoves.size()), budget);
    llvm::append_range(open, outline.graph.incoming(outline.end));
  }

  bool isOver() const {
    return result.excludesEnd || samples.hasReachedEnd() || budget.exhausted();
  }

  void tryGuesses(const Guesses &guesses) {
    if (isOver())
      return;
    Budget share(budget, 1000 * unitsPerMillisecond);
    if (std::optional<Facts> facts =
            keepInductive(outline, result.byState, guesses, samples, share))
      result.byState = std::move(*facts);
    llvm::erase_if(open, [&](unsigned index) { return isExcluded(index, {}); });
    result.excludesEnd = open.empty();
  }

  void tryPotentials(PotentialShape shape) {
    constexpr size_t mostCases = 4;
    for (unsigned index : std::vector(open)) {
      const Move &last = outline.moves[index];
      for (const Formula &cube : last.guard.cubes(mostCases)) {
        if (isOver() || isExcluded(index, cube))
          continue;
        Budget share(budget, 300 * unitsPerMillisecond);
        std::optional<Facts> potential =
            findPotential(outline, result.byState, last, cube, shape, share);
        if (!potential)
          return;
        tryGuesses({.local = std::move(*potential)});
      }
    }
  }

  Invariants result;

private:
  bool isExcluded(unsigned index, const Formula &cube) {
    const Move &last = outline.moves[index];
    std::vector<Formula> facts = result.byState[last.from];
    facts.push_back(cube);
    return findEscape(last, facts, Formula::constant(false), budget)
        .isImpossible();
  }

  const Outline &outline;
  Sampler samples;
  Budget &budget;
  /// The moves to the end that the facts allow.
  std::vector<unsigned> open;
};

} // namespace

static unsigned degreeOf(const Outline &outline) {
  constexpr unsigned highest = 8;
  unsigned degree = 2;
  for (const Move &move : outline.moves) {
    degree = std::max(degree, move.guard.degree());
    for (const auto &[counter, value] : move.update.rows())
      degree = std::max(degree, value.degree());
  }
  return std::min(degree, highest);
}

static Facts linearFactsOf(const Hull &hull, const Outline &outline) {
  Facts facts(outline.graph.numNodes());
  for (auto [known, linear] : llvm::zip(facts, hull.linear))
    for (const Condition &part : linear.conjuncts())
      known.emplace_back(part);
  return facts;
}

/// The facts with ghosts, if those exclude the end.
static std::optional<Invariants> tryGhosts(std::optional<Invariants> haunted,
                                           Guesses guesses, Budget &budget) {
  if (!haunted)
    return std::nullopt;
  unsigned ghost = haunted->outline->dimension - haunted->quotients.size();
  for (const Move::Parameter &quotient : haunted->quotients) {
    Formula window = isQuotient(Polynomial::variable(ghost++), quotient.of,
                                quotient.divisor);
    llvm::append_range(guesses.candidates, window.conjuncts());
  }
  bool mayBeLinear = !haunted->quotients.empty();
  Strengthening facts(std::move(*haunted), budget);
  if (mayBeLinear)
    facts.tryGuesses({1, guesses.candidates});
  facts.tryGuesses(guesses);
  return facts.result.excludesEnd ? std::optional(std::move(facts.result))
                                  : std::nullopt;
}

/// Goes from the cheap guesses to the costly.
static Invariants findInvariants(Outline outline, const Hull &hull,
                                 Budget &budget) {
  constexpr size_t mostGroups = 3;
  Guesses plain{degreeOf(outline),
                candidatesFromGuards(outline, budget),
                {},
                linearFactsOf(hull, outline)};
  Invariants none{.byState = Facts(outline.graph.numNodes()),
                  .knowsPowers = addExactDivisions(outline, budget)};
  none.outline = std::make_shared<const Outline>(outline);
  Strengthening facts(std::move(none), budget);
  facts.tryGuesses(plain);
  facts.tryPotentials({1});
  if (facts.isOver())
    return std::move(facts.result);
  if (auto haunted =
          tryGhosts(withQuotients(facts.result, hull, budget), plain, budget))
    return std::move(*haunted);
  std::vector<std::vector<unsigned>> groups = findDivisors(outline);
  for (llvm::ArrayRef<unsigned> group :
       llvm::ArrayRef(groups).take_front(mostGroups))
    if (auto haunted = tryGhosts(withMultiples(facts.result, group, budget),
                                 plain, budget))
      return std::move(*haunted);
  facts.tryPotentials({2});
  Guesses wider = plain;
  ++wider.degree;
  llvm::append_range(wider.candidates, candidatesFromPairs(outline));
  facts.tryGuesses(wider);
  facts.tryPotentials({2});
  plain.phases = phasesOf(outline, budget);
  for (plain.degree = 1; plain.degree <= 2; ++plain.degree)
    facts.tryGuesses(plain);
  facts.tryPotentials({3});
  facts.tryPotentials({2, /*mayRestart=*/true});
  return std::move(facts.result);
}

static std::optional<Invariants> findIfSmall(const Outline &outline,
                                             const Hull &hull, Budget &budget) {
  constexpr size_t mostCounters = 40, mostMoves = 400;
  if (outline.moves.size() > mostMoves ||
      llvm::any_of(outline.order, [&](unsigned state) {
        return state != outline.start &&
               outline.live[state].count() > mostCounters;
      }))
    return Invariants();
  Invariants facts = findInvariants(outline, hull, budget);
  return budget.exhausted() ? std::nullopt : std::optional(std::move(facts));
}

std::optional<Invariants> Invariants::prove(const Problem &problem,
                                            Budget &budget) {
  const Outlined *outlined = problem.await<Outlined>(budget);
  const Hull *hull = problem.await<Hull>(budget);
  if (!outlined || !hull)
    return std::nullopt;
  return outlined->outline ? findIfSmall(*outlined->outline, *hull, budget)
                           : Invariants();
}

std::optional<Invariants> Invariants::of(const Outline &outline,
                                         Budget &budget) {
  return findIfSmall(outline, {}, budget);
}
