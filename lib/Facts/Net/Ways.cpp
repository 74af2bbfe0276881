// From the way that a walk or a search has taken to a short witness.

#include "cprog/Facts/Blocks.h"
#include "cprog/Facts/TokenGame.h"

#include "llvm/ADT/DenseMap.h"

using namespace cprog;

namespace {

/// By place, how many tokens fewer and more the rest of a way would tolerate.
class Slack {
public:
  /// For the empty way from a marking at the target.
  Slack(const FlatNet &flat, const TokenGame &game)
      : flat(flat), fewer(flat.initial.size(), unlimited), more(fewer) {
    for (uint32_t place = 0; place < flat.initial.size(); ++place)
      tokens.push_back(game[place]);
    keep(0, game);
  }

  /// Goes back over a burst, and returns how many of its rounds are needed.
  int64_t stepBack(Burst burst) {
    llvm::ArrayRef<FlatNet::Term> effects = flat.effects[burst.rule];
    int64_t spare = burst.rounds;
    for (auto [place, change] : effects)
      if (int64_t room = (change > 0 ? fewer : more)[place]; room != unlimited)
        spare = std::min(spare, room / std::abs(change));
    auto undo = [&](int64_t rounds) {
      for (auto [place, change] : effects)
        tokens[place] -= change * rounds;
    };
    undo(spare);
    for (auto [place, change] : effects) {
      fewer[place] -= fewer[place] == unlimited ? 0 : change * spare;
      more[place] += more[place] == unlimited ? 0 : change * spare;
    }
    int64_t needed = burst.rounds - spare;
    if (needed == 0)
      return 0;
    for (int64_t rounds : {int64_t{1}, needed - 1}) {
      undo(rounds);
      for (const FlatNet::Test &test : flat.guards[burst.rule])
        keep(test);
    }
    return needed;
  }

private:
  static constexpr int64_t unlimited = INT64_MAX;

  void keep(const FlatNet::Test &test) {
    int64_t above = tokens[test.place] - test.threshold;
    int64_t &room = (test.wantsFewer ? more : fewer)[test.place];
    room = std::min(room, test.wantsFewer ? -above - 1 : above);
  }

  void keep(uint32_t gate, const TokenGame &game) {
    bool needsAll = flat.gates[gate].needsAll;
    for (const FlatNet::Test &test : flat.tests[gate]) {
      if (!test.holds(tokens[test.place]))
        continue;
      keep(test);
      if (!needsAll)
        return;
    }
    for (uint32_t child : flat.children[gate]) {
      if (!game.holds(child))
        continue;
      keep(child, game);
      if (!needsAll)
        return;
    }
  }

  const FlatNet &flat;
  std::vector<int64_t> tokens, fewer, more;
};

} // namespace

static TokenGame endOf(const FlatNet &flat, llvm::ArrayRef<Burst> way) {
  TokenGame game(flat);
  for (auto [rule, rounds] : way)
    game.fire(rule, rounds);
  return game;
}

static void dropIdleRounds(const FlatNet &flat, std::vector<Burst> &way) {
  Slack slack(flat, endOf(flat, way));
  for (Burst &burst : llvm::reverse(way))
    burst.rounds = slack.stepBack(burst);
  llvm::erase_if(way, [](Burst burst) { return burst.rounds == 0; });
}

/// Returns whether it has cut any. Markings count as equal if their hashes are.
static bool cutCycles(const FlatNet &flat, std::vector<Burst> &way) {
  std::vector<int64_t> tokens = flat.initial;
  std::vector<uint64_t> hashes = {0};
  llvm::DenseMap<uint64_t, size_t> lastVisits;
  auto hashOf = [&](uint32_t place) -> uint64_t {
    return llvm::hash_combine(place, tokens[place]);
  };
  for (auto [rule, rounds] : way) {
    uint64_t hash = hashes.back();
    for (auto [place, change] : flat.effects[rule]) {
      hash -= hashOf(place);
      tokens[place] += change * rounds;
      hash += hashOf(place);
    }
    // The map reserves the largest keys.
    lastVisits[hash >> 1] = hashes.size();
    hashes.push_back(hash);
  }
  size_t kept = 0;
  for (size_t i = lastVisits.lookup(0); i < way.size();
       i = lastVisits[hashes[i + 1] >> 1])
    way[kept++] = way[i];
  bool hasCut = kept < way.size();
  way.resize(kept);
  return hasCut;
}

static size_t sizeOf(const Run &run) {
  size_t size = run.size();
  for (const RunStep &step : run)
    size += sizeOf(step.body);
  return size;
}

static Run runOf(llvm::ArrayRef<Burst> way) {
  Run run;
  std::vector<unsigned> singles;
  auto flush = [&] {
    llvm::move(runAlong(std::exchange(singles, {})), std::back_inserter(run));
  };
  for (auto [rule, rounds] : way) {
    if (rounds == 1) {
      singles.push_back(rule);
      continue;
    }
    flush();
    appendRepeat(run, {{rule}}, rounds);
  }
  flush();
  return run;
}

Witness cprog::witnessAlong(const FlatNet &flat, std::vector<Burst> way,
                            Budget &budget) {
  constexpr size_t longWay = 200, attempts = 4, unitsPerBurst = 100;
  const Net &net = *flat.net;
  if (!flat.hasResets) {
    dropIdleRounds(flat, way);
    if (cutCycles(flat, way))
      dropIdleRounds(flat, way);
  }
  TokenGame game = endOf(flat, way);
  Values final;
  for (uint32_t place = 0; place < net.numPlaces(); ++place)
    final.emplace_back(game[place]);
  if (way.size() > longWay) {
    Values counts(flat.numRules());
    for (auto [rule, rounds] : way)
      counts[rule] += rounds;
    Budget share(budget, unitsPerBurst * way.size());
    Fired fired = fireInBlocks(net, net.initial, Vector::fromDense(counts),
                               attempts, share);
    if (fired.marking == final && sizeOf(fired.run) < way.size())
      return net.witnessOf(std::move(fired.run), final);
  }
  return net.witnessOf(runOf(way), final);
}
