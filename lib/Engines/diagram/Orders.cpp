#include "Orders.h"

#include "llvm/ADT/Sequence.h"

#include <queue>

using namespace cprog;

std::vector<unsigned> cprog::levelsIn(const PlaceOrder &order) {
  std::vector<unsigned> levels(order.size());
  for (auto [level, place] : llvm::enumerate(order))
    levels[place] = level;
  return levels;
}

/// Saturation works from the bottom, and is best off with most rules there.
static PlaceOrder bottomHeavy(const Net &net, PlaceOrder order) {
  std::vector<unsigned> levels = levelsIn(order);
  uint64_t above = 0, below = 0;
  for (const Net::Rule &rule : net.rules) {
    unsigned top = order.size() - 1, bottom = 0;
    for (const Net::Arc &arc : rule.arcs) {
      top = std::min(top, levels[arc.place]);
      bottom = std::max(bottom, levels[arc.place]);
    }
    above += top;
    below += order.size() - 1 - bottom;
  }
  if (above < below)
    std::ranges::reverse(order);
  return order;
}

/// Always adds the place that is most closely tied to those before it.
static PlaceOrder sweep(const Net &net, unsigned first, Budget &budget) {
  std::vector<llvm::SmallVector<unsigned>> rulesAt(net.numPlaces());
  for (auto [index, rule] : llvm::enumerate(net.rules))
    for (const Net::Arc &arc : rule.arcs)
      rulesAt[arc.place].push_back(index);
  std::vector<double> gains(net.numPlaces());
  std::vector<bool> isPlaced(net.numPlaces());
  std::priority_queue<std::tuple<double, int, unsigned>> open;
  for (unsigned place = 0; place < net.numPlaces(); ++place)
    open.emplace(place == first ? 1 : 0, -static_cast<int>(place), place);
  PlaceOrder order;
  while (!open.empty()) {
    unsigned place = std::get<2>(open.top());
    open.pop();
    if (isPlaced[place])
      continue;
    isPlaced[place] = true;
    order.push_back(place);
    for (unsigned rule : rulesAt[place]) {
      const Net::Arcs &arcs = net.rules[rule].arcs;
      if (!budget.spend(4 * arcs.size()))
        break;
      for (const Net::Arc &arc : arcs) {
        if (isPlaced[arc.place])
          continue;
        gains[arc.place] +=
            1.0 /
            static_cast<double>((arcs.size() - 1) * rulesAt[arc.place].size());
        open.emplace(gains[arc.place], static_cast<int>(order.size()),
                     arc.place);
      }
    }
  }
  return order;
}

std::vector<PlaceOrder> cprog::suggestOrders(const Net &net, Budget &budget) {
  PlaceOrder given(llvm::seq(net.numPlaces()).begin(),
                   llvm::seq(net.numPlaces()).end());
  if (given.empty())
    return {given};
  // Where a sweep ends is likely an end of the net.
  PlaceOrder swept = sweep(net, sweep(net, 0, budget).back(), budget);
  return {bottomHeavy(net, std::move(swept)),
          bottomHeavy(net, std::move(given))};
}
