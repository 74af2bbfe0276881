// Best-first search forwards. It prefers markings that show a place, or a pair
// of places, that no earlier one did, and then those nearest to the goal.

#include "Cover.h"

#include "cprog/Math/Numbering.h"

#include "llvm/ADT/DenseSet.h"

#include <queue>

using namespace cprog;

namespace {

class ForwardCover {
public:
  ForwardCover(const System &system, const PetriNet &net, Budget &budget)
      : system(system), net(net), budget(budget), triggered(net.numPlaces()),
        tokens(net.numPlaces()) {
    // A rule is tried only when the rarest of the places it needs is marked.
    std::vector<unsigned> uses(net.numPlaces());
    for (const PetriNet::Rule &rule : net.rules)
      for (const Vector::Entry &token : rule.needs)
        ++uses[token.index];
    for (auto [index, rule] : llvm::enumerate(net.rules))
      triggered[llvm::min_element(rule.needs,
                                  [&](auto &a, auto &b) {
                                    return uses[a.index] < uses[b.index];
                                  })
                    ->index]
          .push_back(index);
  }

  Finding run() {
    constexpr int64_t plenty = 1000;
    Vector::Entries start;
    for (auto [place, most] : llvm::enumerate(net.initial))
      start.push_back({static_cast<unsigned>(place), most.value_or(plenty)});
    add(Vector(std::move(start)), {});
    while (!queue.empty() && !witness) {
      if (budget.exhausted() || isFull())
        return Finding::unknown("there are too many markings");
      unsigned next = std::get<2>(queue.top());
      queue.pop();
      expand(next);
    }
    return witness ? Finding::reachable(std::move(*witness))
                   : Finding::unknown("the search forwards found no run");
  }

private:
  struct Origin {
    unsigned parent, rule;
  };

  bool isFull() const { return bytes + pairs.getMemorySize() > engineBytes; }

  bool isEnabled(const PetriNet::Rule &rule) const {
    return llvm::all_of(
               rule.needs,
               [&](auto &need) { return tokens[need.index] >= need.value; }) &&
           llvm::all_of(
               rule.sums,
               [&](auto &sum) { return sum.evaluate(tokens).sign() >= 0; }) &&
           llvm::all_of(rule.testedExactly, [&](unsigned place) {
             return !net.initial[place] || tokens[place] == rule.needs[place];
           });
  }

  void expand(unsigned from) {
    const Vector &marking = markings[from];
    for (const auto &[place, count] : marking)
      tokens[place] = count;
    for (const Vector::Entry &token : marking)
      for (unsigned index : triggered[token.index])
        if (budget.spend(2) && !witness && isEnabled(net.rules[index]))
          add(net.rules[index].update.image(marking), {from, index});
    for (const Vector::Entry &token : marking)
      tokens[token.index] = 0;
  }

  static uint64_t featureOf(const Vector::Entry &token) {
    constexpr int64_t many = 3;
    return uint64_t{token.index} * (many + 1) +
           (token.value < many ? token.value.small() : many);
  }

  /// 0 with a new feature, 1 with a new pair of them, and else 2.
  unsigned noveltyOf(const Vector &marking, const Vector &parent) {
    unsigned novelty = 2;
    for (const Vector::Entry &token : marking) {
      if (token.value <= parent[token.index])
        continue;
      uint64_t feature = featureOf(token);
      for (const Vector::Entry &other : marking) {
        auto [low, high] = std::minmax({feature, featureOf(other)});
        if (pairs.insert(low << 32 | high).second)
          novelty = std::min(novelty, low == high ? 0U : 1U);
      }
      if (!budget.spend(2 * marking.size()) || isFull())
        break;
    }
    return novelty;
  }

  void add(Vector marking, Origin origin) {
    budget.spend(32 + 4 * marking.size());
    auto [number, isNew] = markings.insert(std::move(marking));
    if (!isNew)
      return;
    const Vector &added = markings[number];
    origins.push_back(origin);
    bytes += 160 + (16 + added.norm().bits() / 8) * added.size();
    if (added[net.goal].isZero()) {
      queue.emplace(noveltyOf(added, markings[origin.parent]), added.size(),
                    number);
      return;
    }
    std::vector<unsigned> fired;
    for (; number != 0; number = origins[number].parent)
      fired.push_back(origins[number].rule);
    std::ranges::reverse(fired);
    witness = net.realise(system, fired, budget).ifAny();
  }

  using Entry = std::tuple<unsigned, size_t, unsigned>;

  const System &system;
  const PetriNet &net;
  Budget &budget;
  std::vector<std::vector<unsigned>> triggered;
  Values tokens;
  Numbering<Vector> markings;
  std::vector<Origin> origins;
  llvm::DenseSet<uint64_t> pairs;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::optional<Witness> witness;
  uint64_t bytes = 0;
};

} // namespace

Finding cprog::coverForwards(const System &system, const PetriNet &net,
                             Budget &budget) {
  return ForwardCover(system, net, budget).run();
}
