#include "cprog/System/LiveRules.h"

using namespace cprog;

/// The tokens that the arc admits, or that it may leave.
static Interval rangeOf(const Net::Arc &arc, bool isAfter) {
  if (isAfter && arc.resets)
    return Interval::point(arc.change);
  Interval range{arc.least, arc.most};
  if (isAfter)
    range.addMultiple(1, Interval::point(arc.change));
  return range;
}

static void spread(const Net &net, bool isBackwards,
                   std::vector<Interval> &ranges, std::vector<bool> &isLive) {
  // By place, the rules that wait for it to fall, and to rise.
  std::vector<std::array<llvm::SmallVector<unsigned, 2>, 2>> waiting(
      net.numPlaces());
  std::vector<unsigned> closed(net.rules.size()), live;
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    if (!isLive[index])
      continue;
    for (const Net::Arc &arc : rule.arcs) {
      const Interval &range = ranges[arc.place];
      Interval wanted = rangeOf(arc, isBackwards);
      bool mustRise = range.high && *wanted.low > *range.high;
      if (mustRise || (wanted.high && *wanted.high < *range.low)) {
        waiting[arc.place][mustRise].push_back(index);
        ++closed[index];
      }
    }
    isLive[index] = false;
    if (closed[index] == 0)
      live.push_back(index);
  }
  auto open = [&](unsigned place, bool rises) {
    if (rises)
      ranges[place].high.reset();
    else
      ranges[place].low = 0;
    for (unsigned rule : waiting[place][rises])
      if (--closed[rule] == 0)
        live.push_back(rule);
    waiting[place][rises].clear();
  };
  for (size_t i = 0; i < live.size(); ++i) {
    isLive[live[i]] = true;
    for (const Net::Arc &arc : net.rules[live[i]].arcs) {
      if (arc.mayRaise())
        open(arc.place, !isBackwards);
      if (arc.mayLower())
        open(arc.place, isBackwards);
    }
  }
}

std::vector<Interval> cprog::keepRulesAfterStart(const Net &net,
                                                 std::vector<bool> &isLive) {
  std::vector<Interval> ranges;
  for (const Integer &tokens : net.initial)
    ranges.push_back(Interval::point(tokens));
  spread(net, /*isBackwards=*/false, ranges, isLive);
  return ranges;
}

void cprog::keepRulesBeforeTarget(const Net &net, const Condition &target,
                                  std::vector<bool> &isLive) {
  std::vector<Interval> ranges = boundsIn(target, net.numPlaces());
  for (Interval &range : ranges)
    range.intersect({0, std::nullopt});
  spread(net, /*isBackwards=*/true, ranges, isLive);
}
