#include "NetWalks.h"

#include "Pull.h"

#include "cprog/Facts/Distance.h"

using namespace cprog;

namespace {

/// How a walk picks its next rule. Chances are in per cent.
struct Style {
  /// To ask the `Pull`, and else to begin with the rule that was enabled last.
  uint32_t chanceToPull = 0, chanceOfNewest = 0;
  /// Of so many rules it takes the one that leads nearest to the target, or the
  /// one that this walk happens to like best.
  uint32_t draws = 1;
  bool isGreedy = false;
};

constexpr auto styles = std::to_array<Style>({
    {.chanceToPull = 100},
    {},
    {.chanceOfNewest = 50, .draws = 3, .isGreedy = true},
    {.chanceOfNewest = 80},
    {.chanceToPull = 50, .draws = 4, .isGreedy = true},
    {.draws = 6},
    {.chanceToPull = 90},
});

class Walks {
public:
  Walks(const FlatNet &flat, Budget &budget)
      : flat(flat), budget(budget), start(flat), game(start), pull(flat, dice),
        liking(flat.numRules()) {}

  Finding run() {
    constexpr uint64_t longest = 1 << 19;
    uint64_t shortest = 100 + flat.numRules() / 2;
    // By style. A step of one may cost a hundred of another.
    std::array<uint64_t, styles.size()> work{}, walks{};
    while (!game.isAtTarget()) {
      uint64_t before = budget.spent();
      if (!budget.spend(20 + (flat.numRules() + flat.initial.size()) / 16))
        return Finding::unknown("no random run met the target in " +
                                std::to_string(stepsInAll) + " steps");
      size_t style = llvm::min_element(work) - work.begin();
      // Walks of each length get about the same share.
      uint64_t round = ++walks[style];
      walk(styles[style], /*hasBursts=*/dice.chance(50),
           std::min(shortest * (round & -round), longest));
      work[style] += budget.spent() - before;
      stepsInAll += way.size();
    }
    return Finding::reachable(witnessAlong(flat, std::move(way), budget));
  }

private:
  static constexpr uint32_t noRule = UINT32_MAX;

  uint32_t draw(bool takesNewest) {
    while (size_t size = game.candidates().size()) {
      uint32_t position = takesNewest ? size - 1 : dice.below(size);
      if (uint32_t rule = game.candidates()[position]; game.isEnabled(rule))
        return rule;
      game.drop(position);
    }
    return noRule;
  }

  uint32_t pick(const Style &style) {
    if (dice.chance(style.chanceToPull))
      if (std::optional<uint32_t> rule = pull.next(game))
        return *rule;
    uint32_t best = draw(dice.chance(style.chanceOfNewest));
    if (style.draws == 1 || best == noRule)
      return best;
    auto costOf = [&](uint32_t rule) {
      return style.isGreedy ? distance->after(rule) : liking[rule];
    };
    int64_t least = costOf(best);
    for (uint32_t i = 1; i < style.draws && game.candidates().size() > 1; ++i) {
      uint32_t other = draw(/*takesNewest=*/false);
      if (int64_t cost = other == best ? least : costOf(other); cost < least)
        std::tie(best, least) = std::pair(other, cost);
    }
    return best;
  }

  int64_t pickRounds(uint32_t rule) {
    int64_t most = game.mostRounds(rule, FlatNet::mostTokens);
    // A rule that takes nothing could go on for ever.
    if (most == FlatNet::mostTokens)
      return int64_t{1} << dice.below(dice.chance(50) ? 8 : 40);
    return most == 1 || dice.chance(50) ? most : 1 + dice.next() % most;
  }

  void restart(const Style &style) {
    game = start;
    way.clear();
    pull.restart();
    if (style.isGreedy) {
      if (!distanceAtStart)
        distanceAtStart.emplace(flat);
      distance = distanceAtStart;
    } else if (style.draws > 1) {
      for (uint32_t &value : liking)
        value = dice.next();
    }
  }

  bool report(const Style &style, uint64_t steps) {
    return budget.spend(steps * (1 + style.draws) + game.takeWork() / 8 +
                        pull.takeWork() +
                        (distance ? distance->takeWork() / 2 : 0));
  }

  void walk(const Style &style, bool hasBursts, uint64_t steps) {
    constexpr uint64_t stepsPerReport = 64;
    restart(style);
    while (way.size() < steps && !game.isAtTarget()) {
      uint32_t rule = pick(style);
      if (rule == noRule)
        break;
      int64_t rounds = hasBursts ? pickRounds(rule) : 1;
      if (!(rounds == 1 ? game.fire(rule) : game.fire(rule, rounds))) {
        game = start;
        break;
      }
      way.push_back({rule, rounds});
      if (style.isGreedy)
        distance->follow(rule, game);
      if (way.size() % stepsPerReport == 0 && !report(style, stepsPerReport))
        break;
    }
    report(style, way.size() % stepsPerReport);
  }

  const FlatNet &flat;
  Budget &budget;
  const TokenGame start;
  TokenGame game;
  std::optional<Distance> distanceAtStart, distance;
  Dice dice;
  Pull pull;
  /// By rule; the lower the better.
  std::vector<uint32_t> liking;
  std::vector<Burst> way;
  uint64_t stepsInAll = 0;
};

} // namespace

Finding cprog::walkOnNet(const Problem &problem, Budget &budget) {
  const FlatNet *flat = problem.await<FlatNet>(budget);
  if (!flat || !flat->net)
    return Finding::unknown(flat ? flat->obstacle : "");
  return Walks(*flat, budget).run();
}
