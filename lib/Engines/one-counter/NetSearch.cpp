#include "NetSearch.h"

#include "cprog/Math/Numbering.h"
#include "cprog/Math/Progression.h"

#include <deque>
#include <queue>

using namespace cprog;

/// The values of a single variable that satisfy a condition.
static std::vector<Interval> intervalsOf(const Condition &condition) {
  Values cuts = {0};
  condition.forEachAtom([&](const Condition &atom) {
    Integer root = -atom.expr().constant * atom.expr().terms.front().value;
    cuts.insert(cuts.end(), {root, root + 1});
  });
  llvm::sort(cuts);
  cuts.erase(llvm::unique(cuts), cuts.end());
  std::vector<Interval> result;
  bool isOpen = condition.holds(cuts[0] - 1);
  if (isOpen)
    result.emplace_back();
  for (const Integer &cut : cuts) {
    if (condition.holds(cut) == isOpen)
      continue;
    isOpen = !isOpen;
    if (isOpen)
      result.push_back({cut, {}});
    else
      result.back().high = cut - 1;
  }
  return result;
}

namespace {

/// A union of progressions, which finds one that includes a given other.
class ProgressionSet {
public:
  bool covers(const Progression &set) const {
    return llvm::any_of(
               byStep,
               [&](const auto &entry) {
                 const auto &[step, byResidue] = entry;
                 if (!set.range().isPoint() && !divides(step, set.step()))
                   return false;
                 auto ranges = byResidue.find(set.memberNearZero() % step);
                 return ranges != byResidue.end() &&
                        llvm::any_of(ranges->second,
                                     [&](const Interval &range) {
                                       return range.contains(set.range());
                                     });
               }) ||
           (set.range().isPoint() && points.find(*set.range().low));
  }

  void insert(const Progression &set) {
    if (set.range().isPoint())
      points.insert(*set.range().low);
    else
      byStep[set.step()][set.residue()].push_back(set.range());
  }

  size_t numSteps() const { return byStep.size(); }

  Condition holding(const LinearExpr &value, Invariant &invariant) const {
    std::vector<Condition> cases;
    cases.reserve(points.size());
    for (unsigned i = 0; i < points.size(); ++i)
      cases.push_back(Condition::zero(value - points[i]));
    for (const auto &[step, byResidue] : byStep) {
      LinearExpr remainder = step == 1 ? 0 : invariant.remainder(value, step);
      for (const auto &[residue, ranges] : byResidue)
        for (const Interval &range : ranges)
          cases.push_back(range.holding(value) &&
                          Condition::zero(remainder - residue));
    }
    return Condition::any(std::move(cases));
  }

private:
  Numbering<Integer> points;
  std::map<Integer,
           std::unordered_map<Integer, llvm::SmallVector<Interval, 1>, Hasher>>
      byStep;
};

/// A node is a state with a sign, and its value is the counter times that
/// sign. So no factor is negative, and `x = -x + 1` is an addition.
struct Edge {
  unsigned from, to, transition;
  Integer factor, offset;
  std::vector<Interval> allowed;
  bool isAddition;
};

/// Values at a node from which the target can be reached.
struct Item {
  unsigned node;
  Progression values;
  /// They lead to the parent's values by `edge`, or else by rounds of `cycle`.
  const Item *parent;
  const Edge *edge;
  std::vector<const Edge *> cycle;
  /// The multiplications ahead, and the sum of the additions before the next.
  unsigned level;
  Integer distance;
};

class NetSearch {
public:
  NetSearch(const System &net, Budget &budget)
      : known(2 * net.states.size()), net(net), budget(budget),
        incoming(known.size()), starts(intervalsOf(net.init)) {
    for (auto [index, t] : llvm::enumerate(net.transitions))
      for (int sign : {1, -1})
        addEdge(index, sign);
  }

  Finding run() {
    auto gaveUp = [] {
      return Finding::unknown("the periods of the net are too long");
    };
    for (int sign : {1, -1})
      for (const Interval &range : intervalsOf(withSign(net.target, sign)))
        if (sign > 0 || hasNegativeFactor)
          push({nodeOf(net.end, sign), *Progression::within(range)});
    while (!queue.empty()) {
      const Item &item = *queue.top();
      queue.pop();
      if (!budget.spend(64 + 16 * known[item.node].numSteps()) ||
          bytes > engineBytes)
        return gaveUp();
      if (known[item.node].covers(item.values))
        continue;
      if (item.node == nodeOf(net.start, 1))
        for (const Interval &range : starts)
          if (auto common = item.values.restrictedTo(range))
            return Finding::reachable(
                witnessFrom(item, common->memberNearZero()));
      Outcome isReplaced = accelerate(item);
      if (isReplaced == Outcome::Unknown)
        return gaveUp();
      if (isReplaced == Outcome::No)
        expand(item);
    }
    return Finding::unreachable();
  }

  static unsigned nodeOf(unsigned state, int sign) {
    return 2 * state + (sign < 0 ? 1 : 0);
  }

  /// By node, the values that lead to the target.
  std::vector<ProgressionSet> known;

private:
  static Condition withSign(const Condition &condition, int sign) {
    return Update({{0, LinearExpr::variable(0) * sign}}).pullBack(condition);
  }

  void addEdge(unsigned index, int sign) {
    const Transition &t = net.transitions[index];
    LinearExpr value = t.step.update.valueOf(0);
    const Integer &factor = value.terms[0];
    int nextSign = factor.sign() < 0 ? -sign : sign;
    hasNegativeFactor |= factor.sign() < 0;
    incoming[nodeOf(t.to, nextSign)].push_back(
        {nodeOf(t.from, sign), nodeOf(t.to, nextSign), index, abs(factor),
         value.constant * nextSign, intervalsOf(withSign(t.step.guard, sign)),
         abs(factor) == 1 && t.step.guard.isTrue()});
  }

  void push(Item item) {
    budget.spend((32 + 16 * known[item.node].numSteps()) *
                 item.values.memberNearZero().words());
    if (known[item.node].covers(item.values))
      return;
    bytes += 2 * sizeof(Item) + item.values.range().bits() / 2;
    queue.push(&items.emplace_back(std::move(item)));
  }

  void expand(const Item &item) {
    known[item.node].insert(item.values);
    for (const Edge &edge : incoming[item.node]) {
      auto before = item.values.preimage(edge.factor, edge.offset);
      if (!before)
        continue;
      for (const Interval &range : edge.allowed)
        if (auto values = before->restrictedTo(range))
          push({edge.from,
                std::move(*values),
                &item,
                &edge,
                {},
                item.level + (edge.isAddition ? 0 : 1),
                edge.isAddition ? item.distance + abs(edge.offset) : 0});
    }
  }

  /// Progressions that together hold `values - n * shift` for all `n >= 0`.
  /// None if they would gain nothing on taking the rounds one by one.
  Found<std::vector<Progression>> closeUnder(const Progression &values,
                                             const Integer &shift) {
    const auto &[low, high] = values.range();
    const auto &near = shift.sign() > 0 ? high : low;
    const auto &far = shift.sign() > 0 ? low : high;
    Integer common = gcd(values.step(), shift);
    if (!near && (far || common != values.step()))
      return std::vector{*Progression::within({}, values.residue(), common)};
    if (!far)
      return Outcome::No;
    auto ray = [&](const Integer &from, const Integer &step) {
      return *Progression::within(shift.sign() > 0 ? Interval{{}, from}
                                                   : Interval{from, {}},
                                  from, step);
    };
    Integer members = (*high - *low) / values.step() + 1;
    Integer classes = abs(shift) / common;
    if (common == values.step() && members >= classes)
      return std::vector{ray(*near, common)};
    std::vector<Progression> rays;
    for (int64_t i = 0; i < std::min(members, classes); ++i) {
      bytes += sizeof(Item);
      if (bytes > engineBytes || !budget.spend(16))
        return Outcome::Unknown;
      rays.push_back(ray(*near - values.step() * i * shift.sign(), shift));
    }
    return rays;
  }

  /// Replaces the item by larger ones, if it closes a cycle of additions.
  Outcome accelerate(const Item &item) {
    std::vector<const Edge *> cycle;
    Integer shift;
    for (const Item *at = &item; at->parent && budget.spend();
         at = at->parent) {
      if (!at->edge)
        continue;
      if (!at->edge->isAddition)
        break;
      cycle.push_back(at->edge);
      shift += at->edge->offset;
      if (at->edge->to != item.node || shift.isZero())
        continue;
      auto larger = closeUnder(item.values, shift);
      if (larger.isImpossible())
        continue;
      if (larger.gaveUp())
        return Outcome::Unknown;
      for (Progression &values : *larger)
        push({item.node, std::move(values), &item, nullptr, cycle, item.level,
              item.distance});
      return Outcome::Yes;
    }
    return Outcome::No;
  }

  static Witness witnessFrom(const Item &first, Integer value) {
    Witness witness{{value}};
    for (const Item *item = &first; item->parent; item = item->parent) {
      if (item->edge) {
        witness.run.push_back({item->edge->transition});
        value = value * item->edge->factor + item->edge->offset;
        continue;
      }
      Run body;
      Integer shift;
      for (const Edge *edge : item->cycle) {
        body.push_back({edge->transition});
        shift += edge->offset;
      }
      Integer rounds = *item->parent->values.stepsFrom(value, shift);
      appendRepeat(witness.run, std::move(body), rounds);
      value += rounds * shift;
    }
    return witness;
  }

  struct IsLater {
    bool operator()(const Item *a, const Item *b) const {
      return std::tie(a->level, a->distance) > std::tie(b->level, b->distance);
    }
  };

  const System &net;
  Budget &budget;
  std::vector<std::vector<Edge>> incoming;
  std::vector<Interval> starts;
  std::deque<Item> items;
  std::priority_queue<const Item *, std::vector<const Item *>, IsLater> queue;
  uint64_t bytes = 0;
  bool hasNegativeFactor = false;
};

} // namespace

Finding cprog::searchNet(const std::shared_ptr<const System> &net,
                         Budget &budget) {
  NetSearch search(*net, budget);
  Finding finding = search.run();
  if (finding.verdict != Verdict::Unreachable)
    return finding;
  auto known =
      std::make_shared<std::vector<ProgressionSet>>(std::move(search.known));
  // By symmetry the nodes with a positive sign say everything.
  return Finding::unreachable([net, known] {
    Invariant invariant(*net);
    for (unsigned state = 0; state < net->states.size(); ++state)
      invariant.require(state, !(*known)[NetSearch::nodeOf(state, 1)].holding(
                                   LinearExpr::variable(0), invariant));
    return invariant.statedFor(*net);
  });
}
