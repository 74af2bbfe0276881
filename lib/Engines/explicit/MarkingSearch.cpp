#include "MarkingSearch.h"

#include "MarkingGraph.h"
#include "MarkingStore.h"
#include "StubbornSets.h"

#include "cprog/Facts/Distance.h"

#include <deque>
#include <map>

using namespace cprog;

namespace {

class MarkingSearch {
public:
  MarkingSearch(const FlatNet &flat, Budget &budget)
      : flat(flat), budget(budget), game(flat), distance(flat), stubborn(flat),
        store(flat.net->numPlaces()) {}

  Finding run() {
    store.insert();
    note({0, 0}, distance.total());
    while (std::optional<uint32_t> next = pop()) {
      if (!load(*next))
        return tooLarge();
      if (game.isAtTarget())
        return Finding::reachable(witnessAlong(flat, wayTo(*next), budget));
      llvm::ArrayRef<uint32_t> rules = pickRules();
      for (uint32_t rule : llvm::reverse(rules))
        if (!addSuccessor(*next, rule))
          return tooLarge();
      uint64_t work =
          game.takeWork() + distance.takeWork() + stubborn.takeWork();
      if (!budget.spend(work / 3 + (1 + rules.size()) *
                                       (8 + store.wordsPerMarking() / 4)) ||
          store.bytes() + bytesPerMarking * store.size() > engineBytes)
        return Finding::unknown("there are too many markings");
    }
    return Finding::unreachable();
  }

  /// Whether a solver could check a list of the markings.
  bool isListable() const {
    constexpr uint64_t mostMarkings = 10'000, mostNumbers = 1'000'000;
    return store.size() <= mostMarkings &&
           uint64_t{store.size()} * flat.net->numPlaces() <= mostNumbers;
  }

private:
  struct Origin {
    uint32_t parent, rule;
  };
  static constexpr uint64_t bytesPerMarking = sizeof(Origin) + 8;

  static Finding tooLarge() {
    return Finding::unknown("the tokens outgrow a machine word");
  }

  void note(Origin origin, int64_t away) {
    open[away].push_back(origins.size());
    origins.push_back(origin);
    isDone.push_back(false);
  }

  /// The newest of the nearest. At times the oldest, or the search could follow
  /// one endless branch.
  std::optional<uint32_t> pop() {
    constexpr uint64_t turnsPerOldest = 16;
    while (oldest < isDone.size() && isDone[oldest])
      ++oldest;
    if (oldest == isDone.size())
      return std::nullopt;
    uint32_t next = oldest;
    while (++turns % turnsPerOldest != 0) {
      std::vector<uint32_t> &nearest = open.begin()->second;
      uint32_t newest = nearest.back();
      nearest.pop_back();
      if (nearest.empty())
        open.erase(open.begin());
      if (!isDone[newest]) {
        next = newest;
        break;
      }
    }
    isDone[next] = true;
    return next;
  }

  bool load(uint32_t number) {
    bool fits = true;
    store.load(number, [&](uint32_t place, uint64_t digit) {
      fits = fits && game.put(place, game[place] ^ static_cast<int64_t>(digit));
      if (fits)
        distance.read(place, game);
    });
    return fits;
  }

  /// Where stubborn sets leave nothing out, it asks for them ever more rarely.
  llvm::ArrayRef<uint32_t> pickRules() {
    constexpr uint64_t patience = 256, longestRest = 64;
    llvm::ArrayRef<uint32_t> enabled = game.enabled();
    if (enabled.size() <= 1)
      return enabled;
    if (rest > 0) {
      --rest;
      return enabled;
    }
    llvm::ArrayRef<uint32_t> picked = stubborn.pick(game, enabled.size());
    picksInVain = picked.size() < enabled.size() ? 0 : picksInVain + 1;
    rest = std::min(picksInVain / patience, longestRest);
    return picked;
  }

  /// Calls `visit` with each place that the rule may change, and its new value.
  template <typename Visit>
  void forEachChange(uint32_t rule, Visit visit) const {
    llvm::ArrayRef<uint32_t> resets = flat.resets[rule];
    for (uint32_t place : resets)
      visit(place, game[place], 0);
    for (auto [place, change] : flat.effects[rule]) {
      int64_t before = llvm::is_contained(resets, place) ? 0 : game[place];
      if (place < flat.sums.size())
        visit(place, before, before + change);
    }
  }

  bool addSuccessor(uint32_t parent, uint32_t rule) {
    bool fits = true;
    auto flip = [&](uint32_t place, int64_t before, int64_t after) {
      fits &= after < FlatNet::mostTokens;
      store.flip(place, before ^ after);
    };
    forEachChange(rule, flip);
    if (store.insert())
      note({parent, rule}, distance.after(rule));
    forEachChange(rule, flip);
    return fits;
  }

  std::vector<Burst> wayTo(uint32_t number) const {
    std::vector<Burst> way;
    for (; number != 0; number = origins[number].parent)
      way.push_back({origins[number].rule, 1});
    std::ranges::reverse(way);
    return way;
  }

  const FlatNet &flat;
  Budget &budget;
  TokenGame game;
  Distance distance;
  StubbornSets stubborn;
  MarkingStore store;
  /// By marking.
  std::deque<Origin> origins;
  std::vector<bool> isDone;
  /// By distance.
  std::map<int64_t, std::vector<uint32_t>> open;
  uint32_t oldest = 0;
  uint64_t turns = 0, picksInVain = 0, rest = 0;
};

} // namespace

Finding cprog::searchMarkings(const Problem &problem, Budget &budget) {
  const FlatNet *flat = problem.await<FlatNet>(budget);
  if (!flat || !flat->net)
    return Finding::unknown(flat ? flat->obstacle : "");
  MarkingSearch search(*flat, budget);
  Finding finding = search.run();
  if (finding.verdict == Verdict::Unreachable && search.isListable())
    finding.formula = [&problem, flat] {
      return certifyMarkings(problem.system, *flat);
    };
  finding.why = finding.verdict == Verdict::Reachable
                    ? "a search by the distance to the target has met it"
                    : "few markings matter";
  return finding;
}
