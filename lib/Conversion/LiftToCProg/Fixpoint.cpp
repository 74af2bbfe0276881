// Finds the ranges that the encoder starts each node with.

#include "Encoder.h"

#include <set>

using namespace cprog;
using namespace cprog::lift;

/// Each node keeps its ranges, so a large flow has them only for the variables
/// that it tests most.
static std::vector<bool> chooseTracked(const Flow &flow, size_t nodes) {
  constexpr size_t mostRanges = 500'000, fewestTracked = 16;
  std::vector<std::pair<int, unsigned>> ranking;
  for (unsigned variable : llvm::seq<unsigned>(flow.variables.size()))
    ranking.emplace_back(0, variable);
  auto count = [&](const Term &term, int weight) {
    if (term.exists())
      term.forEachVariable([&](unsigned v) { ranking[v].first -= weight; });
  };
  for (const Node &node : flow.nodes) {
    count(node.condition, 2);
    for (const Statement &statement : node.statements)
      count(statement.term, statement.isTest() ? 2 : 1);
  }
  llvm::sort(ranking);
  std::vector<bool> isTracked(ranking.size());
  for (auto [uses, variable] : llvm::ArrayRef(ranking).take_front(
           std::max(mostRanges / nodes, fewestTracked)))
    isTracked[variable] = true;
  return isTracked;
}

namespace {

class Fixpoint {
public:
  explicit Fixpoint(const Flow &flow)
      : flow(flow), order(flow.order()), live(flow.liveness()),
        isTracked(chooseTracked(flow, order.nodes.size())),
        rank(flow.nodes.size()), arrivals(rank.size()), heads(rank.size()),
        stretches(rank.size()) {
    for (auto [position, number] : llvm::enumerate(order.nodes)) {
      rank[number] = position;
      for (auto [side, exit] : llvm::enumerate(flow.nodes[number].exits))
        arrivals[exit.to].emplace_back(number, side);
    }
  }

  Stretches run() && {
    for (std::set<unsigned> open = {0}; !open.empty();) {
      unsigned number = order.nodes[open.extract(open.begin()).value()];
      if (!order.isHead[number])
        visit(number, arriving(number));
      else if (growsAtHead(number))
        visit(number, heads[number].known);
      else
        continue;
      for (const Node::Exit &exit : flow.nodes[number].exits)
        open.insert(rank[exit.to]);
    }
    // One more round takes back most of what the large steps gave away.
    if (llvm::is_contained(order.isHead, true))
      for (unsigned number : order.nodes)
        visit(number, arriving(number));
    return std::move(stretches);
  }

private:
  enum class Way : uint8_t { Forwards, Backwards, Both };

  std::optional<Ranges> arriving(unsigned number, Way way = Way::Both) const {
    std::optional<Ranges> all;
    if (number == 0 && way != Way::Backwards)
      all.emplace();
    for (auto [from, side] : arrivals[number]) {
      if (!stretches[from] || !stretches[from]->exits[side] ||
          way == (rank[from] < rank[number] ? Way::Backwards : Way::Forwards))
        continue;
      if (all)
        all->include(*stretches[from]->exits[side]);
      else
        all = stretches[from]->exits[side];
    }
    return all;
  }

  /// Only what a loop itself changes is widened at its head.
  bool growsAtHead(unsigned number) {
    constexpr unsigned mostChanges = 100;
    auto &[known, rounds, changes] = heads[number];
    unsigned before = changes;
    for (Way way : {Way::Forwards, Way::Backwards}) {
      std::optional<Ranges> next = arriving(number, way);
      if (!next || (known && known->contains(*next)))
        continue;
      if (++changes > mostChanges)
        known.emplace();
      else if (!known)
        known = std::move(next);
      else if (way == Way::Forwards || rounds++ == 0)
        known->include(*next);
      else
        known->widen(*next, [&](unsigned v) {
          const Variable &variable = flow.variables[v];
          return variable.isLazy ? Interval() : variable.word.range();
        });
    }
    return changes > before;
  }

  void visit(unsigned number, std::optional<Ranges> known) {
    stretches[number].reset();
    if (!known)
      return;
    const Node &node = flow.nodes[number];
    Ranges entry = order.isHead[number] ? *known : Ranges();
    stretches[number] = Encoder(flow, std::move(*known)).encode(node);
    stretches[number]->entry = std::move(entry);
    for (auto [exit, after] : llvm::zip(node.exits, stretches[number]->exits))
      if (after)
        after->forget([&](unsigned v) {
          return v >= isTracked.size() || !isTracked[v] ||
                 !live[exit.to].test(v);
        });
  }

  struct Head {
    std::optional<Ranges> known;
    unsigned rounds = 0, changes = 0;
  };

  const Flow &flow;
  const Flow::Order order;
  const std::vector<VariableSet> live;
  const std::vector<bool> isTracked;
  /// By node, its position in the order.
  std::vector<unsigned> rank;
  /// By node, the nodes and exits that lead to it.
  std::vector<llvm::SmallVector<std::pair<unsigned, unsigned>, 2>> arrivals;
  std::vector<Head> heads;
  Stretches stretches;
};

} // namespace

Stretches lift::encode(const Flow &flow) { return Fixpoint(flow).run(); }
