// The backward algorithm over minimal markings. It drops each marking that the
// relaxation cannot cover, and keeps the reason as a filter for later ones.

#include "Cover.h"
#include "CoverProgram.h"
#include "TokenPairs.h"
#include "UpwardSet.h"

#include "cprog/Smt/Z3.h"

#include <deque>
#include <queue>

using namespace cprog;

/// Calls `visit` on markings above `marking` that satisfy the sums, among them
/// all minimal ones. `first` is the first term that may still grow. Fails
/// if the budget ends before it has them all.
[[nodiscard]] static bool
satisfySums(Vector marking, llvm::ArrayRef<LinearExpr> sums, size_t first,
            llvm::function_ref<void(Vector)> visit, Budget &budget) {
  Integer missing;
  for (; !sums.empty(); sums.consume_front(), first = 0) {
    missing = -sums[0].constant - sums[0].terms.dot(marking);
    if (missing.sign() > 0)
      break;
  }
  if (sums.empty()) {
    visit(std::move(marking));
    return true;
  }
  if (first == sums[0].terms.size())
    return true;
  const auto &[place, weight] = sums[0].terms.begin()[first];
  Integer enough = ceilDiv(missing, weight), before = marking[place];
  for (Integer more = first + 1 == sums[0].terms.size() ? enough : 0;
       more <= enough; more += 1) {
    marking.set(place, before + more);
    if (!budget.spend(8 + marking.size()) ||
        !satisfySums(marking, sums, first + 1, visit, budget))
      return false;
  }
  return true;
}

namespace {

/// Linear bounds, indexed by place.
class Bounds {
public:
  explicit Bounds(unsigned places) : byPlace(places) {}

  void add(LinearBound bound) {
    for (const auto &[place, weight] : bound.weights)
      byPlace[place].push_back({static_cast<unsigned>(all.size()), weight});
    all.push_back(std::move(bound));
    totals.emplace_back();
  }

  bool refute(const Vector &marking, Budget &budget) {
    bool refuted = false;
    for (const auto &[place, tokens] : marking) {
      budget.spend(byPlace[place].size());
      for (const auto &[bound, weight] : byPlace[place]) {
        totals[bound].addProduct(weight, tokens);
        refuted |= totals[bound] > all[bound].limit;
      }
    }
    for (const Vector::Entry &token : marking)
      for (const Vector::Entry &entry : byPlace[token.index])
        totals[entry.index] = 0;
    return refuted;
  }

  std::vector<LinearBound> all;

private:
  std::vector<std::vector<Vector::Entry>> byPlace;
  Values totals;
};

struct Node {
  Vector marking;
  const Node *parent;
  unsigned rule;
  bool isDone = false, isMinimal = false;
};

class BackwardCover {
public:
  BackwardCover(const System &system, const PetriNet &net)
      : system(system), net(net), bounds(net.numPlaces()),
        producers(net.numPlaces()), lastTried(net.rules.size()) {
    for (auto [index, rule] : llvm::enumerate(net.rules))
      for (const Update::Row &row : rule.update.rows())
        if (row.value.constant.sign() > 0 ||
            !(row.value.isConstant() || row.isTranslation()))
          producers[row.counter].push_back(index);
    LinearBound oneState{{}, 1};
    for (unsigned place = net.firstState; place <= net.goal; ++place)
      oneState.weights.set(place, 1);
    bounds.add(std::move(oneState));
  }

  Finding run(Budget &budget) {
    std::optional<CoverProgram> relaxation;
    add({Vector::unit(net.goal), nullptr, 0}, 0, budget);
    for (size_t turn = 0; !witness; ++turn) {
      if (budget.exhausted() || bytes > engineBytes)
        return Finding::unknown("there are too many minimal markings");
      Node *node = pop(turn);
      if (!node)
        break;
      advancePairs(turn, budget);
      if (isRefuted(node->marking, budget) ||
          covered.contains(node->marking, /*strictly=*/true, budget))
        continue;
      // Small nets are done before the library has loaded.
      if (!relaxation && budget.spent() > unitsPerMillisecond / 2)
        relaxation.emplace(net);
      CoverProgram::Estimate estimate;
      if (relaxation)
        estimate = relaxation->estimate(node->marking, budget);
      if (estimate.refutation)
        bounds.add(std::move(*estimate.refutation));
      else if (!expand(*node, estimate.distance,
                       estimate.distance ? &*relaxation : nullptr, budget))
        return Finding::unknown("there are too many minimal markings");
    }
    if (witness)
      return Finding::reachable(std::move(*witness));
    if (leftSomeOut)
      return Finding::unknown(net.inexact.value_or(""));
    return Finding::unreachable();
  }

  StatedInvariant stateInvariant() const {
    std::vector<Condition> parts = {needsPairs ? pairs->invariant()
                                               : Condition()};
    for (const auto &[weights, limit] : bounds.all)
      parts.push_back(Condition::nonNegative(limit - LinearExpr(weights, 0)));
    for (const Node &node : nodes) {
      if (!node.isMinimal)
        continue;
      std::vector<Condition> fewer;
      for (const auto &[place, tokens] : node.marking)
        fewer.push_back(
            Condition::nonNegative(tokens - 1 - LinearExpr::variable(place)));
      parts.push_back(Condition::any(std::move(fewer)));
    }
    Condition all = Condition::all(std::move(parts));
    Invariant invariant = net.basicInvariant(system);
    for (unsigned state = 0; state < system.states.size(); ++state)
      invariant.require(state, net.atState(all, state));
    return invariant.statedFor(system);
  }

private:
  using Entry = std::tuple<double, double, size_t>;
  using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

  /// By turns the marking nearest to the start, which finds runs, and the
  /// smallest, which keeps the set of minimal markings small.
  Node *pop(size_t turn) {
    for (Queue &queue = queues[turn % 2]; !queue.empty(); queue.pop())
      if (Node &node = nodes[std::get<2>(queue.top())];
          !std::exchange(node.isDone, true))
        return &node;
    return nullptr;
  }

  bool isRefuted(const Vector &marking, Budget &budget) {
    if (!hasPairs || pairs->admits(marking))
      return bounds.refute(marking, budget);
    // The pairs make a long invariant.
    needsPairs = needsPairs || !bounds.refute(marking, budget);
    return true;
  }

  /// Once the search is not over at once, a share of its work goes to the
  /// pairs.
  void advancePairs(size_t turn, Budget &budget) {
    constexpr size_t turnsPerShare = 16, mostPlaces = 10'000;
    if (hasPairs || (turn + 1) % turnsPerShare != 0 ||
        net.numPlaces() > mostPlaces)
      return;
    if (!pairs)
      pairs.emplace(net);
    Budget share(budget, budget.spent() - spentAtLastShare);
    hasPairs = pairs->advance(share);
    spentAtLastShare = budget.spent();
  }

  /// Whether the start covers the marking.
  Outcome meetsStart(const Node &node, Budget &budget) {
    if (!net.startMayCover(node.marking))
      return Outcome::No;
    std::vector<unsigned> fired;
    for (const Node *at = &node; at->parent; at = at->parent)
      fired.push_back(at->rule);
    witness = net.realise(system, fired, budget).ifAny();
    if (witness)
      return Outcome::Yes;
    std::vector<Condition> parts = {system.init};
    for (const auto &[place, tokens] : node.marking)
      if (place < net.firstState)
        parts.push_back(
            Condition::nonNegative(LinearExpr::variable(place) - tokens));
    return solveCondition(Condition::all(std::move(parts)), system.dimension(),
                          budget)
        .outcome;
  }

  void add(Node node, double distance, Budget &budget) {
    if (witness || isRefuted(node.marking, budget) ||
        covered.contains(node.marking, /*strictly=*/false, budget))
      return;
    if (meetsStart(node, budget) != Outcome::No) {
      // Leaving the marking out lets the search go on to other runs.
      leftSomeOut = true;
      return;
    }
    double size = 0;
    for (const Vector::Entry &token : node.marking)
      size += token.value.toDouble();
    covered.insert(node.marking);
    bytes += 200 + 64 * node.marking.size();
    queues[0].emplace(distance, size, nodes.size());
    queues[1].emplace(size, distance, nodes.size());
    nodes.push_back(std::move(node));
  }

  /// Fails if the budget ends.
  [[nodiscard]] bool expand(Node &node, std::optional<double> distance,
                            const CoverProgram *relaxation, Budget &budget) {
    node.isMinimal = true;
    for (const Vector::Entry &token : node.marking) {
      for (unsigned index : producers[token.index]) {
        if (std::exchange(lastTried[index], &node) == &node)
          continue;
        double guess = distance.value_or(0);
        if (relaxation)
          guess += 1 - 2 * std::min(relaxation->firings(index), 1.0);
        if (!forEachPredecessor(
                node.marking, net.rules[index], budget, [&](Vector before) {
                  add({std::move(before), &node, index}, guess, budget);
                }))
          return false;
      }
    }
    return true;
  }

  static bool forEachPredecessor(const Vector &marking,
                                 const PetriNet::Rule &rule, Budget &budget,
                                 llvm::function_ref<void(Vector)> visit) {
    Vector least = rule.needs;
    std::vector<LinearExpr> sums = rule.sums;
    budget.spend(16 + 4 * marking.size());
    for (const auto &[place, tokens] : marking) {
      const LinearExpr *value = rule.update.find(place);
      if (value && value->terms.size() != 1) {
        sums.push_back(*value - tokens);
        continue;
      }
      unsigned source = value ? value->terms.front().index : place;
      Integer needed =
          value ? ceilDiv(tokens - value->constant, value->terms.front().value)
                : tokens;
      if (needed > least[source])
        least.set(source, std::move(needed));
    }
    return satisfySums(std::move(least), sums, 0, visit, budget);
  }

  const System &system;
  const PetriNet &net;
  Bounds bounds;
  /// By place, the rules that can put tokens there.
  std::vector<std::vector<unsigned>> producers;
  std::vector<const Node *> lastTried;
  std::deque<Node> nodes;
  UpwardSet covered;
  std::array<Queue, 2> queues;
  std::optional<Witness> witness;
  std::optional<TokenPairs> pairs;
  uint64_t bytes = 0, spentAtLastShare = 0;
  bool hasPairs = false, needsPairs = false, leftSomeOut = false;
};

} // namespace

Finding cprog::coverBackwards(const System &system, const PetriNet &net,
                              Budget &budget) {
  auto search = std::make_shared<BackwardCover>(system, net);
  Finding finding = search->run(budget);
  if (finding.verdict == Verdict::Unreachable)
    finding.invariant = [search] { return search->stateInvariant(); };
  return finding;
}
