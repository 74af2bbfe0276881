#include "Saturation.h"

#include <map>

using namespace cprog;

static constexpr int32_t mostTokensInDiagram = 1 << 29;

int32_t Saturation::wordOf(const Integer &value) {
  if (abs(value) < mostTokensInDiagram)
    return static_cast<int32_t>(value.small());
  budget.exhaust();
  return 0;
}

Saturation::Saturation(const Net &net, const PlaceOrder &order, Forest &forest,
                       Budget &budget)
    : forest(forest), budget(budget), beginnings(order.size()) {
  std::vector<unsigned> levels = levelsIn(order);
  // Rules that end alike share those steps, and so their results.
  std::map<Step, uint32_t> numbers;
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    if (rule.isIdle())
      continue;
    llvm::SmallVector<Step> chain;
    for (const Net::Arc &arc : rule.arcs)
      chain.push_back({levels[arc.place], wordOf(arc.least),
                       arc.most ? wordOf(*arc.most) : mostTokensInDiagram,
                       wordOf(arc.change), arc.resets});
    llvm::sort(chain, std::greater());
    uint32_t next = 0;
    for (Step step : chain) {
      step.next = next;
      auto [entry, isNew] = numbers.try_emplace(step, steps.size());
      if (isNew)
        steps.push_back(step);
      next = entry->second;
    }
    budget.spend(32 * chain.size());
    beginnings[chain.back().level].push_back(
        {next, static_cast<uint32_t>(index)});
  }
  for (unsigned place : order)
    initial.push_back({wordOf(net.initial[place])});
}

Forest::Node Saturation::run() {
  Node node = Forest::unit;
  for (unsigned level = initial.size(); level-- > 0 && node != Forest::none;) {
    initial[level].rest = node;
    node = close(level, {initial[level]});
  }
  return node;
}

Forest::Edge Saturation::imageOf(uint32_t number, unsigned level, Edge edge) {
  const Step &step = steps[number];
  if (step.level != level)
    return {edge.value, fire(number, level + 1, edge.rest)};
  if (edge.value < step.least || edge.value > step.most)
    return {0, Forest::none};
  return {step.change + (step.resets ? 0 : edge.value),
          fire(step.next, level + 1, edge.rest)};
}

bool Saturation::add(Edge edge, Forest::Edges &edges) {
  constexpr size_t mostEdges = 1 << 17;
  if (edge.rest == Forest::none)
    return false;
  Edge *own =
      edges.empty() || edges.back().value < edge.value
          ? edges.end()
          : std::ranges::lower_bound(edges, edge.value, {}, &Edge::value);
  if (own != edges.end() && own->value == edge.value) {
    Node both = forest.unite(own->rest, edge.rest);
    return std::exchange(own->rest, both) != both;
  }
  if (edge.value >= mostTokensInDiagram || edges.size() == mostEdges)
    budget.exhaust();
  budget.spend(1 + (edges.end() - own) / 32);
  edges.insert(own, edge);
  return true;
}

Forest::Edges Saturation::imagesOf(uint32_t step, unsigned level, Node node) {
  Forest::Edges edges;
  for (Edge edge : forest.edgesOf(node))
    add(imageOf(step, level, edge), edges);
  return edges;
}

Forest::Node Saturation::fire(uint32_t step, unsigned level, Node node) {
  if (step == 0 || !budget.spend(3))
    return node;
  if (std::optional<Node> known = images.find(step, node))
    return *known;
  return images.add(step, node, close(level, imagesOf(step, level, node)));
}

Forest::Node Saturation::close(unsigned level, Forest::Edges edges,
                               std::vector<Growth> *history) {
  llvm::SmallVector<int32_t, 8> open, grown;
  if (!beginnings[level].empty())
    for (Edge edge : edges)
      open.push_back(edge.value);
  while (!open.empty()) {
    for (int32_t value : open) {
      if (!budget.spend(beginnings[level].size()))
        return Forest::none;
      for (Beginning rule : beginnings[level]) {
        Edge source = *std::ranges::lower_bound(edges, value, {}, &Edge::value);
        Edge image = imageOf(rule.step, level, source);
        if (!add(image, edges))
          continue;
        grown.push_back(image.value);
        if (history)
          history->push_back({rule, source, image});
      }
    }
    llvm::sort(grown);
    grown.erase(llvm::unique(grown), grown.end());
    open = std::exchange(grown, {});
  }
  return forest.make(edges);
}

bool Saturation::isOn(Edge edge, unsigned level) const {
  return edge.value == marking[level] &&
         forest.contains(edge.rest,
                         llvm::ArrayRef(marking).drop_front(level + 1));
}

void Saturation::undoImage(uint32_t step, unsigned level, Edge source) {
  marking[level] = source.value;
  undoFire(steps[step].level == level ? steps[step].next : step, level + 1,
           source.rest);
}

void Saturation::undoFire(uint32_t step, unsigned level, Node node) {
  if (step == 0)
    return;
  undoClose(level, imagesOf(step, level, node));
  for (Edge source : forest.edgesOf(node))
    if (isOn(imageOf(step, level, source), level))
      return undoImage(step, level, source);
}

void Saturation::undoClose(unsigned level, const Forest::Edges &edges) {
  constexpr size_t longestWay = 1 << 21;
  auto isBack = [&] {
    return llvm::any_of(edges, [&](Edge edge) { return isOn(edge, level); });
  };
  if (isBack())
    return;
  std::vector<Growth> history;
  close(level, edges, &history);
  do {
    // The source of the first to bring the marking was there before.
    auto first = llvm::find_if(history, [&](const Growth &growth) {
      return isOn(growth.image, level);
    });
    if (first == history.end() || way.size() > longestWay)
      return budget.exhaust();
    budget.spend(1 + history.size() / 4);
    undoImage(first->rule.step, level, first->source);
    way.push_back({first->rule.rule, 1});
    history.erase(first, history.end());
  } while (!isBack());
}

std::vector<Burst> Saturation::wayTo(std::vector<int32_t> final) {
  marking = std::move(final);
  for (auto [level, edge] : llvm::enumerate(initial))
    undoClose(level, {edge});
  std::ranges::reverse(way);
  return std::move(way);
}
