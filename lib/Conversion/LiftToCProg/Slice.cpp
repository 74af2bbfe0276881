#include "Flow.h"

using namespace cprog;
using namespace cprog::lift;

static bool asserts(const Statement &statement) {
  return statement.kind == Statement::Kind::Assert;
}

/// Ends each run as soon as no assertion lies ahead.
static void cutIdleEnds(Flow &flow) {
  std::vector<unsigned> roots;
  for (auto [number, node] : llvm::enumerate(flow.nodes))
    if (llvm::any_of(node.statements, asserts))
      roots.push_back(number);
  std::vector<bool> matters = flow.graph().reaching(roots);
  for (Node &node : flow.nodes) {
    auto isIdle = [&](const Node::Exit &exit) { return !matters[exit.to]; };
    if (llvm::none_of(node.exits, isIdle) && !node.exits.empty())
      continue;
    Term condition = std::exchange(node.condition, {});
    if (condition.exists())
      node.statements.push_back(
          {Statement::Kind::Assume, node.at, 0,
           isIdle(node.exits[0]) ? !condition : condition});
    llvm::erase_if(node.exits, isIdle);
    while (node.exits.empty() && !node.statements.empty() &&
           !asserts(node.statements.back()))
      node.statements.pop_back();
  }
}

namespace {

/// Starts from the tests, and from the loops that may never end.
class Relevance {
public:
  explicit Relevance(const Flow &flow)
      : flow(flow), order(flow.order()), isRelevant(flow.variables.size()),
        sources(flow.variables.size()) {
    for (unsigned number : order.nodes)
      for (const Statement &statement : flow.nodes[number].statements)
        if (!statement.isTest() && !statement.isHavoc())
          sources[statement.variable].push_back(&statement.term);
    for (unsigned number : order.nodes)
      for (const Statement &statement : flow.nodes[number].statements)
        if (statement.isTest())
          mark(statement.term);
    do {
      findLandings();
    } while (std::exchange(isChanged, false));
  }

  bool keeps(const Statement &statement) const {
    return statement.isTest() || isRelevant[statement.variable];
  }

  /// By node, the first one from there on that matters.
  std::vector<unsigned> landing;

private:
  void mark(const Term &root) {
    for (llvm::SmallVector<const Term *> open = {&root}; !open.empty();)
      open.pop_back_val()->forEachVariable([&](unsigned variable) {
        if (isRelevant[variable])
          return;
        isRelevant[variable] = isChanged = true;
        llvm::append_range(open, sources[variable]);
      });
  }

  void findLandings() {
    landing.assign(llvm::seq<unsigned>(flow.nodes.size()).begin(),
                   llvm::seq<unsigned>(flow.nodes.size()).end());
    for (unsigned number : llvm::reverse(order.nodes)) {
      const Node &node = flow.nodes[number];
      bool isBusy = llvm::any_of(node.statements,
                                 [&](const Statement &s) { return keeps(s); });
      llvm::SmallVector<unsigned, 2> next;
      for (const Node::Exit &exit : node.exits)
        next.push_back(landing[exit.to]);
      bool loops = order.isHead[number];
      if (node.counts && !isBusy && llvm::is_contained(next, number)) {
        llvm::erase(next, number);
        loops = false;
      }
      if (!llvm::all_equal(next) && node.condition.exists())
        mark(node.condition);
      if (!next.empty() && llvm::all_equal(next) && !isBusy && !loops)
        landing[number] = next[0];
    }
  }

  const Flow &flow;
  const Flow::Order order;
  std::vector<bool> isRelevant;
  /// By variable, what is assigned to it.
  std::vector<llvm::SmallVector<const Term *, 1>> sources;
  bool isChanged = false;
};

} // namespace

void lift::slice(Flow &flow) {
  cutIdleEnds(flow);
  Relevance relevance(flow);
  for (auto [number, node] : llvm::enumerate(flow.nodes)) {
    llvm::erase_if(node.statements,
                   [&](const Statement &s) { return !relevance.keeps(s); });
    for (Node::Exit &exit : node.exits)
      exit.to = relevance.landing[exit.to];
    if (relevance.landing[number] != number)
      node = {.exits = {{relevance.landing[number]}}};
  }
}
