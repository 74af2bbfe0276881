#include "Flow.h"

using namespace cprog;
using namespace cprog::lift;

/// A bound for conditions that are put together.
static constexpr size_t largestTest = 8 * largestTerm;

static void jumpTo(Node &node, unsigned to) {
  node.exits = {{to}};
  node.condition = {};
}

static bool isPassage(const Node &node) {
  return node.statements.empty() && node.exits.size() == 1;
}

/// Points each exit past the nodes that do nothing.
static void skipPassages(Flow &flow) {
  std::vector<std::optional<unsigned>> landing(flow.nodes.size());
  auto land = [&](unsigned number) {
    llvm::SmallVector<unsigned> passed;
    while (!landing[number]) {
      landing[number] = number;
      if (!isPassage(flow.nodes[number]))
        break;
      passed.push_back(number);
      number = flow.nodes[number].exits[0].to;
    }
    for (unsigned earlier : passed)
      landing[earlier] = landing[number];
    return *landing[number];
  };
  for (Node &node : flow.nodes)
    for (Node::Exit &exit : node.exits)
      exit.to = land(exit.to);
}

static void settleTests(Node &node) {
  auto isTestOf = [](int truth) {
    return [=](const Statement &s) { return s.isTest() && s.term.is(truth); };
  };
  llvm::erase_if(node.statements, [&](const Statement &statement) {
    return isTestOf(1)(statement) && statement.kind != Statement::Kind::Assert;
  });
  if (auto last = llvm::find_if(node.statements, isTestOf(0));
      last != node.statements.end()) {
    node.statements.erase(last + 1, node.statements.end());
    node.exits.clear();
    node.condition = {};
  }
  if (node.condition.exists() && node.condition.asConstant())
    jumpTo(node, node.exits[node.condition.is(0)].to);
  if (node.exits.size() == 2 && node.exits[0].to == node.exits[1].to)
    jumpTo(node, node.exits[0].to);
}

/// Replaces the variables that the user has not declared by their terms.
static void substituteForwards(const Flow &flow, Node &node) {
  llvm::DenseMap<unsigned, Term> known;
  llvm::DenseMap<unsigned, llvm::SmallVector<unsigned>> readers;
  auto rewrite = [&](Term &term) {
    if (!term.exists() || known.empty())
      return;
    Term next = term.substitute([&](unsigned v) { return known.lookup(v); });
    if (next.size() <= largestTest)
      term = std::move(next);
  };
  for (Statement &statement : node.statements) {
    rewrite(statement.term);
    if (statement.isTest())
      continue;
    unsigned changed = statement.variable;
    known.erase(changed);
    for (unsigned reader : std::exchange(readers[changed], {}))
      known.erase(reader);
    const Term &term = statement.term;
    if (!term.exists() || flow.variables[changed].isDeclared ||
        term.size() > (term.isTruth() ? largestTest / 2 : largestTerm) ||
        term.isCostly() || term.reads(changed))
      continue;
    known[changed] = term;
    term.forEachVariable([&](unsigned v) { readers[v].push_back(changed); });
  }
  rewrite(node.condition);
}

/// What the user has written stays for the trace.
static void removeDeadStatements(Flow &flow) {
  std::vector<VariableSet> live = flow.liveness();
  for (Node &node : flow.nodes) {
    VariableSet needed = Flow::liveAfter(node, live);
    std::vector<Statement> kept;
    for (Statement &statement : llvm::reverse(node.statements)) {
      if (!statement.isTest() && !needed.test(statement.variable) &&
          (statement.isHavoc() ||
           !flow.variables[statement.variable].isDeclared))
        continue;
      Flow::stepBack(statement, needed);
      kept.push_back(std::move(statement));
    }
    std::ranges::reverse(kept);
    node.statements = std::move(kept);
  }
}

static bool isRequirement(const Statement &statement) {
  return statement.kind == Statement::Kind::Require;
}

/// In `while (n-- > 0)` the test may come first, which spares a copy and a
/// wrap.
static void testBeforeUpdates(Flow &flow, unsigned number) {
  constexpr size_t mostMoved = 4;
  Term condition = flow.nodes[number].condition;
  std::vector<Statement> &statements = flow.nodes[number].statements;
  auto isMovable = [&](const Statement &statement) {
    return isRequirement(statement) ||
           (statement.kind == Statement::Kind::Assign &&
            flow.variables[statement.variable].isDeclared &&
            !condition.reads(statement.variable));
  };
  if (!condition.exists())
    return;
  auto last = llvm::find_if_not(llvm::reverse(statements), isMovable);
  std::vector<Statement> moved(last.base(), statements.end());
  if (last == statements.rend() || moved.size() > mostMoved ||
      last->kind != Statement::Kind::Assign ||
      !condition.reads(last->variable) ||
      !flow.variables[last->variable].name.empty() ||
      llvm::none_of(moved, [&](const Statement &statement) {
        return !statement.isTest() && last->term.reads(statement.variable);
      }))
    return;
  statements.erase(last.base(), statements.end());
  for (unsigned side : {0, 1}) {
    unsigned between = flow.addNode();
    flow.nodes[between] = {
        moved, {{std::exchange(flow.nodes[number].exits[side].to, between)}}};
  }
  substituteForwards(flow, flow.nodes[number]);
}

static bool isCheap(const Term &term) {
  return term.size() <= largestTest / 2 && !term.isCostly();
}

namespace {

/// Makes one node of several.
class Joining {
public:
  explicit Joining(Flow &flow) : flow(flow), entries(flow.nodes.size()) {
    reached = flow.order().nodes;
    entries[0] = 1;
    for (unsigned number : reached)
      for (const Node::Exit &exit : flow.nodes[number].exits)
        ++entries[exit.to];
    for (auto [node, count] : llvm::zip(flow.nodes, entries))
      if (count == 0)
        node = {};
  }

  void joinChains() {
    for (unsigned number : reached) {
      Node &node = flow.nodes[number];
      while (node.exits.size() == 1 && entries[node.exits[0].to] == 1) {
        Node next = std::exchange(flow.nodes[node.exits[0].to], {});
        llvm::append_range(node.statements, next.statements);
        next.statements = std::move(node.statements);
        next.counts = node.counts;
        node = std::move(next);
      }
    }
  }

  void joinBranches() {
    for (unsigned number : llvm::reverse(reached)) {
      Node &node = flow.nodes[number];
      while (node.condition.exists() && isCheap(node.condition) &&
             (joinTest(node, 0) || joinTest(node, 1) || joinArms(node)))
        continue;
    }
  }

private:
  static Term whenTaken(const Node &node, unsigned side) {
    return side == 0 ? node.condition : !node.condition;
  }

  /// Moves the requirements of a successor into the node.
  void absorb(Node &node, unsigned side) {
    Node &arm = flow.nodes[node.exits[side].to];
    for (Statement &statement : arm.statements) {
      if (!isRequirement(statement))
        continue;
      statement.term = !whenTaken(node, side) || statement.term;
      node.statements.push_back(std::move(statement));
    }
    arm = {};
  }

  /// `if (a) { if (b) X; else Y; } else Y;`
  bool joinTest(Node &node, unsigned side) {
    unsigned number = node.exits[side].to, shared = node.exits[1 - side].to;
    const Node &next = flow.nodes[number];
    if (entries[number] != 1 || !next.condition.exists() ||
        !isCheap(next.condition) ||
        !llvm::all_of(next.statements, isRequirement) ||
        (next.exits[0].to != shared && next.exits[1].to != shared))
      return false;
    Term condition = next.exits[0].to == shared
                         ? !whenTaken(node, side) || next.condition
                         : whenTaken(node, side) && next.condition;
    auto exits = next.exits;
    absorb(node, side);
    --entries[shared];
    node.condition = std::move(condition);
    node.exits = std::move(exits);
    return true;
  }

  /// The assignment of an arm that only gives a temporary its value.
  const Statement *resultOf(unsigned number) const {
    const Node &arm = flow.nodes[number];
    if (entries[number] != 1 || arm.exits.size() != 1 || arm.statements.empty())
      return nullptr;
    const Statement &last = arm.statements.back();
    return last.kind == Statement::Kind::Assign && isCheap(last.term) &&
                   flow.variables[last.variable].name.empty() &&
                   llvm::all_of(llvm::drop_end(arm.statements), isRequirement)
               ? &last
               : nullptr;
  }

  /// `if (a) t = x; else t = y;`
  bool joinArms(Node &node) {
    const Statement *first = resultOf(node.exits[0].to),
                    *second = resultOf(node.exits[1].to);
    if (!first || !second || first->variable != second->variable)
      return false;
    unsigned after = flow.nodes[node.exits[0].to].exits[0].to;
    if (after != flow.nodes[node.exits[1].to].exits[0].to)
      return false;
    Statement joined{Statement::Kind::Assign, node.at, first->variable,
                     select(node.condition, first->term, second->term)};
    absorb(node, 0);
    absorb(node, 1);
    --entries[after];
    node.statements.push_back(std::move(joined));
    jumpTo(node, after);
    return true;
  }

  Flow &flow;
  std::vector<unsigned> reached, entries;
};

} // namespace

static size_t sizeOf(const Flow &flow) {
  size_t size = 0;
  for (const Node &node : flow.nodes)
    size += node.statements.size() + node.exits.size();
  return size;
}

void lift::simplify(Flow &flow) {
  for (size_t before = SIZE_MAX; sizeOf(flow) < before;) {
    before = sizeOf(flow);
    skipPassages(flow);
    llvm::for_each(flow.nodes, settleTests);
    Joining(flow).joinChains();
    for (Node &node : flow.nodes)
      substituteForwards(flow, node);
    llvm::for_each(flow.nodes, settleTests);
    removeDeadStatements(flow);
    skipPassages(flow);
    Joining(flow).joinBranches();
  }
}

void lift::hoistTests(Flow &flow) {
  for (unsigned number : llvm::seq<unsigned>(flow.nodes.size()))
    testBeforeUpdates(flow, number);
}

static bool isFailure(const Statement &statement) {
  return statement.kind == Statement::Kind::Assert && statement.term.is(0);
}

void lift::foldFailures(Flow &flow) {
  for (Node &node : flow.nodes) {
    for (unsigned side = 0; side < 2 && node.condition.exists(); ++side) {
      llvm::ArrayRef<Statement> next =
          flow.nodes[node.exits[side].to].statements;
      if (next.empty() || !isFailure(next[0]))
        continue;
      Statement assertion = next[0];
      assertion.term = side == 0 ? !node.condition : node.condition;
      node.statements.push_back(std::move(assertion));
      jumpTo(node, node.exits[1 - side].to);
    }
    llvm::ArrayRef<Statement> last =
        llvm::ArrayRef(node.statements).take_back(2);
    if (last.size() == 2 && last[0].kind == Statement::Kind::Assume &&
        isFailure(last[1])) {
      node.statements.back().term = !last[0].term;
      node.statements.erase(node.statements.end() - 2);
    }
  }
}
