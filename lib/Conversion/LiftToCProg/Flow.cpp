#include "Flow.h"

using namespace cprog;
using namespace cprog::lift;

unsigned Flow::addVariable(Variable variable) {
  if (variable.word.bits == 1) {
    variable.word.isSigned = false;
    variable.hasSign = true;
  }
  variables.push_back(std::move(variable));
  return variables.size() - 1;
}

unsigned Flow::addNode() {
  nodes.emplace_back();
  return nodes.size() - 1;
}

Graph Flow::graph() const {
  Graph result(nodes.size());
  for (auto [number, node] : llvm::enumerate(nodes))
    for (const Node::Exit &exit : llvm::reverse(node.exits))
      result.addEdge(number, exit.to);
  return result;
}

Flow::Order Flow::order() const {
  Graph edges = graph();
  Order result{{}, std::vector<bool>(nodes.size())};
  result.nodes = edges.postOrder(
      {0}, [&](unsigned edge) { result.isHead[edges.target(edge)] = true; });
  std::ranges::reverse(result.nodes);
  return result;
}

VariableSet Flow::liveAfter(const Node &node,
                            llvm::ArrayRef<VariableSet> live) {
  VariableSet result;
  for (const Node::Exit &exit : node.exits)
    result |= live[exit.to];
  if (node.condition.exists())
    node.condition.forEachVariable([&](unsigned v) { result.set(v); });
  return result;
}

void Flow::stepBack(const Statement &statement, VariableSet &live) {
  if (!statement.isTest())
    live.reset(statement.variable);
  if (!statement.isHavoc())
    statement.term.forEachVariable([&](unsigned v) { live.set(v); });
}

std::vector<VariableSet> Flow::liveness() const {
  std::vector<unsigned> reached = order().nodes;
  std::vector<VariableSet> live(nodes.size()), written(nodes.size());
  for (unsigned number : reached) {
    const Node &node = nodes[number];
    live[number] = liveAfter({.condition = node.condition}, {});
    for (const Statement &statement : llvm::reverse(node.statements)) {
      stepBack(statement, live[number]);
      if (!statement.isTest())
        written[number].set(statement.variable);
    }
  }
  for (bool isChanged = true; std::exchange(isChanged, false);)
    for (unsigned number : llvm::reverse(reached))
      for (const Node::Exit &exit : nodes[number].exits)
        isChanged |= live[number] |= live[exit.to] - written[number];
  return live;
}
