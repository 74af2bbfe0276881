// The reductions that only take rules and arcs away.

#include "Shrinking.h"

#include "cprog/System/LiveRules.h"

#include "llvm/ADT/Sequence.h"

#include <unordered_map>

using namespace cprog;

/// Takes the arcs to some places away, and the rules that then do nothing.
/// Returns whether that or an earlier removal has changed the net.
static bool removePlaces(Shrinking &shrinking,
                         llvm::function_ref<bool(unsigned)> goes) {
  bool isChanged = false;
  for (auto [index, rule] : llvm::enumerate(shrinking.net.rules)) {
    size_t before = rule.arcs.size();
    llvm::erase_if(rule.arcs, [&](auto &arc) { return goes(arc.place); });
    isChanged |= rule.arcs.size() < before;
    if (rule.isIdle())
      shrinking.remove(index);
  }
  return shrinking.compact() || isChanged;
}

/// Notes that the places keep their initial tokens from now on.
static void noteFrozen(Shrinking &shrinking,
                       llvm::function_ref<bool(unsigned)> isFrozen,
                       const Condition &holds = {}) {
  std::vector<Update::Row> rows;
  for (unsigned place = 0; place < shrinking.net.numPlaces(); ++place)
    if (isFrozen(place))
      rows.push_back({place, shrinking.net.initial[place]});
  shrinking.note(holds, {{{{}, Update(std::move(rows))}}});
}

static Condition settleWithin(const Condition &atom,
                              llvm::ArrayRef<Interval> ranges) {
  LinearExpr expr = substituteFixed(atom.expr(), ranges);
  Interval values = Interval::point(expr.constant);
  for (const auto &[place, factor] : expr.terms)
    values.addMultiple(factor, ranges[place]);
  bool isBound = atom.kind() == Condition::Kind::NonNegative;
  if (isBound && values.low && values.low->sign() >= 0)
    return {};
  if (!isBound && !values.contains(0))
    return Condition::constant(atom.kind() == Condition::Kind::NonZero);
  if (atom.kind() == Condition::Kind::Zero && values.low == 0)
    return Condition::nonNegative(-expr);
  return values.admits(atom) ? Condition::atom(atom.kind(), std::move(expr))
                             : Condition::constant(false);
}

bool cprog::removeDeadRules(Shrinking &shrinking) {
  Net &net = shrinking.net;
  std::vector<bool> isLive(net.rules.size(), true);
  // An invariant would have to tell the markings that cannot reach the target.
  if (!shrinking.keepsInvariants())
    keepRulesBeforeTarget(net, net.target, isLive);
  std::vector<Interval> ranges = keepRulesAfterStart(net, isLive);
  for (unsigned rule = 0; rule < net.rules.size(); ++rule)
    if (!isLive[rule])
      shrinking.remove(rule);
  bool isChanged = removePlaces(
      shrinking, [&](unsigned place) { return ranges[place].isPoint(); });
  Condition target = net.target.mapAtoms(
      [&](const Condition &atom) { return settleWithin(atom, ranges); });
  isChanged |= std::exchange(net.target, target) != target;
  if (isChanged && shrinking.keepsInvariants()) {
    std::vector<Condition> bounds;
    for (auto [place, range] : llvm::enumerate(ranges))
      bounds.push_back(range.holding(LinearExpr::variable(place)));
    shrinking.note(Condition::all(std::move(bounds)));
  }
  return isChanged;
}

bool cprog::slice(Shrinking &shrinking) {
  const Net &net = shrinking.net;
  Neighbours neighbours(net);
  Shrinking::Wishes wishes = shrinking.wishes();
  std::vector<bool> more(net.numPlaces()), fewer = more;
  std::vector<bool> helps(net.rules.size());
  std::vector<unsigned> helpers;
  auto addHelpers = [&](llvm::ArrayRef<unsigned> rules) {
    for (unsigned rule : rules)
      if (!helps[rule]) {
        helps[rule] = true;
        helpers.push_back(rule);
      }
  };
  auto want = [&](unsigned place, bool wantsMore, bool wantsFewer) {
    // An invariant would not know of the markings that are only worse.
    if (shrinking.keepsInvariants())
      wantsMore = wantsFewer = wantsMore || wantsFewer;
    if (wantsMore && !more[place])
      addHelpers(neighbours[place].raisers);
    if (wantsFewer && !fewer[place])
      addHelpers(neighbours[place].lowerers);
    more[place] = more[place] || wantsMore;
    fewer[place] = fewer[place] || wantsFewer;
  };
  for (unsigned place = 0; place < net.numPlaces(); ++place)
    want(place, wishes.more[place], wishes.fewer[place]);
  for (size_t i = 0; i < helpers.size(); ++i)
    for (const Net::Arc &arc : net.rules[helpers[i]].arcs)
      want(arc.place, arc.least.sign() > 0, arc.most.has_value());
  for (unsigned rule = 0; rule < net.rules.size(); ++rule)
    if (!helps[rule])
      shrinking.remove(rule);
  auto isIdle = [&](unsigned place) { return !more[place] && !fewer[place]; };
  bool isChanged = removePlaces(shrinking, isIdle);
  if (isChanged && shrinking.keepsInvariants())
    noteFrozen(shrinking, isIdle);
  return isChanged;
}

/// Requires that both have the same effect.
static bool asksNoMore(const Net::Rule &rule, const Net::Rule &other) {
  return llvm::all_of(rule.arcs, [&](const Net::Arc &arc) {
    const Net::Arc *own = other.find(arc.place);
    return Interval{arc.least, arc.most}.contains(
        own ? Interval{own->least, own->most} : Interval{0, std::nullopt});
  });
}

bool cprog::removeWeakerRules(Shrinking &shrinking) {
  constexpr size_t mostRivals = 64;
  const Net &net = shrinking.net;
  std::unordered_map<Update, llvm::SmallVector<unsigned>, Hasher> byEffect;
  for (unsigned rule = 0; rule < net.rules.size(); ++rule) {
    if (shrinking.isSource(rule))
      continue;
    auto &rivals = byEffect[net.rules[rule].update()];
    auto beats = [&](unsigned winner, unsigned loser) {
      bool does = asksNoMore(net.rules[winner], net.rules[loser]);
      if (does)
        shrinking.remove(loser);
      return does;
    };
    if (llvm::any_of(rivals,
                     [&](unsigned rival) { return beats(rival, rule); }))
      continue;
    llvm::erase_if(rivals, [&](unsigned rival) { return beats(rule, rival); });
    if (rivals.size() < mostRivals)
      rivals.push_back(rule);
  }
  return shrinking.compact();
}

bool cprog::mergeTwinPlaces(Shrinking &shrinking) {
  Net &net = shrinking.net;
  std::vector<Vector::Entries> changes(net.numPlaces());
  std::vector<bool> isReset(net.numPlaces());
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    for (const Net::Arc &arc : rule.arcs) {
      changes[arc.place].push_back({static_cast<unsigned>(index), arc.change});
      isReset[arc.place] = isReset[arc.place] || arc.resets;
    }
  }
  // Of twins, the one with the fewest tokens stays.
  auto places = llvm::to_vector(llvm::seq(net.numPlaces()));
  std::ranges::sort(places, {}, [&](unsigned place) {
    return std::pair(net.initial[place], place);
  });
  std::unordered_map<Vector, unsigned, Hasher> keepers;
  Update images;
  for (unsigned place : places) {
    Vector column(std::move(changes[place]));
    if (column.empty() || isReset[place])
      continue;
    if (auto [entry, isNew] = keepers.try_emplace(std::move(column), place);
        !isNew)
      images.set(place, LinearExpr::variable(entry->second) +
                            (net.initial[place] - net.initial[entry->second]));
  }
  if (images.isIdentity())
    return false;
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    std::optional<Net::Rule> merged = rule;
    for (const Net::Arc &arc : rule.arcs) {
      const LinearExpr *image = merged ? images.find(arc.place) : nullptr;
      if (!image)
        continue;
      Net::Arc test{image->terms.front().index,
                    std::max<Integer>(arc.least - image->constant, 0),
                    arc.most};
      if (test.most)
        *test.most -= image->constant;
      merged = test.admits(test.least) ? Net::Rule{{test}}.then(*merged)
                                       : std::nullopt;
    }
    if (merged)
      rule.arcs = std::move(merged->arcs);
    else
      shrinking.remove(index);
  }
  auto isMerged = [&](unsigned place) { return images.find(place) != nullptr; };
  removePlaces(shrinking, isMerged);
  net.target = images.pullBack(net.target);
  if (shrinking.keepsInvariants()) {
    std::vector<Condition> equations;
    for (const auto &[place, image] : images.rows())
      equations.push_back(Condition::zero(LinearExpr::variable(place) - image));
    noteFrozen(shrinking, isMerged, Condition::all(std::move(equations)));
  }
  return true;
}
