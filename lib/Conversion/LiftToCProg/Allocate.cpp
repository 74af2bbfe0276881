// From the variables of a flow to few counters.

#include "Flow.h"

#include "llvm/ADT/IntEqClasses.h"

#include <map>

using namespace cprog;
using namespace cprog::lift;

/// The variable whose bits a statement copies, if it does nothing else.
static std::optional<unsigned> copiedBy(const Flow &flow,
                                        const Statement &statement) {
  std::optional<unsigned> source = statement.kind == Statement::Kind::Assign
                                       ? statement.term.asVariable()
                                       : std::nullopt;
  return source && flow.variables[*source].word.bits ==
                       flow.variables[statement.variable].word.bits
             ? source
             : std::nullopt;
}

namespace {

/// Lets variables that are never needed at the same time be one.
class Sharing {
public:
  explicit Sharing(Flow &flow)
      : flow(flow), classes(flow.variables.size()),
        conflicts(flow.variables.size()) {
    std::vector<VariableSet> live = flow.liveness();
    for (const Node &node : flow.nodes) {
      VariableSet needed = Flow::liveAfter(node, live);
      for (const Statement &statement : llvm::reverse(node.statements)) {
        if (!statement.isTest())
          noteConflicts(statement, needed);
        Flow::stepBack(statement, needed);
      }
    }
  }

  Variable &operator[](unsigned variable) {
    return flow.variables[classes.findLeader(variable)];
  }

  /// The result has the name and the sign of the first, if that has any.
  bool tryToJoin(unsigned first, unsigned second) {
    first = classes.findLeader(first);
    second = classes.findLeader(second);
    if (first == second || conflicts[first].test(second))
      return first == second;
    Variable joined = flow.variables[first];
    const Variable &other = flow.variables[second];
    if (joined.name.empty())
      joined.name = other.name;
    if (!joined.hasSign)
      std::tie(joined.hasSign, joined.word) =
          std::pair(other.hasSign, other.word);
    unsigned leader = classes.join(first, second);
    unsigned follower = first + second - leader;
    flow.variables[leader] = std::move(joined);
    for (unsigned rival : conflicts[follower])
      conflicts[classes.findLeader(rival)].set(leader);
    conflicts[leader] |= conflicts[follower];
    return true;
  }

  void apply() {
    auto rename = [&](Term &term) {
      if (term.exists())
        term = term.substitute([&](unsigned variable) {
          unsigned leader = classes.findLeader(variable);
          return leader == variable ? Term() : flow.read(leader);
        });
    };
    for (Node &node : flow.nodes) {
      for (Statement &statement : node.statements) {
        rename(statement.term);
        if (!statement.isTest())
          statement.variable = classes.findLeader(statement.variable);
      }
      rename(node.condition);
      llvm::erase_if(node.statements, [&](const Statement &statement) {
        return copiedBy(flow, statement) == statement.variable;
      });
    }
  }

private:
  void noteConflicts(const Statement &statement, const VariableSet &live) {
    std::optional<unsigned> source = copiedBy(flow, statement);
    for (unsigned other : live) {
      if (other == statement.variable || other == source)
        continue;
      conflicts[other].set(statement.variable);
      conflicts[statement.variable].set(other);
    }
  }

  Flow &flow;
  llvm::IntEqClasses classes;
  std::vector<VariableSet> conflicts;
};

/// Finds out from their uses how variables should hold their values.
class Demands {
public:
  explicit Demands(Flow &flow)
      : flow(flow), votes(flow.variables.size()), sources(votes.size()),
        isExact(votes.size()) {
    for (const Node &node : flow.nodes) {
      for (const Statement &statement : node.statements)
        if (!statement.isHavoc())
          note(statement);
      if (node.condition.exists())
        visit(node.condition, {}, /*isAsserted=*/false);
    }
  }

  void apply() {
    while (!open.empty()) {
      unsigned variable = open.pop_back_val();
      for (const Term *source : std::exchange(sources[variable], {}))
        visit(*source, wordOf(variable), /*isAsserted=*/false);
    }
    for (auto [number, variable] : llvm::enumerate(flow.variables)) {
      variable.word = wordOf(number);
      variable.isLazy = !isExact[number] && variable.word.bits > 1;
    }
  }

private:
  Word wordOf(unsigned number) const {
    const Variable &variable = flow.variables[number];
    return variable.hasSign ? variable.word
                            : Word{variable.word.bits, votes[number] >= 0};
  }

  void note(const Statement &statement) {
    if (!statement.isTest())
      sources[statement.variable].push_back(&statement.term);
    visit(statement.term, {}, statement.kind == Statement::Kind::Assert);
  }

  /// The value of the term is needed as a `word`, unless that has no bits. An
  /// equation that is only asserted is cheapest to test modulo the width.
  void visit(const Term &term, Word word, bool isAsserted, int vote = 1) {
    using enum Term::Kind;
    if (std::optional<unsigned> variable = term.asVariable();
        variable && word.bits >= flow.variables[*variable].word.bits) {
      votes[*variable] += word.isSigned ? vote : -vote;
      if (!isExact[*variable])
        open.push_back(*variable);
      isExact[*variable] = true;
    }
    if (term.kind() == Wrap) {
      word = term.word();
      vote = 1;
    } else if (term.kind() == Equal) {
      word = isAsserted ? Word() : term.word();
      vote = 0;
    }
    for (const Term &operand : term.operands())
      visit(operand, word, isAsserted, vote);
  }

  Flow &flow;
  std::vector<int> votes;
  std::vector<llvm::SmallVector<const Term *, 1>> sources;
  std::vector<bool> isExact;
  llvm::SmallVector<unsigned> open;
};

} // namespace

static void joinCopies(Flow &flow) {
  Sharing sharing(flow);
  Flow::Order order = flow.order();
  for (unsigned number : llvm::reverse(order.nodes)) {
    for (const Statement &statement : flow.nodes[number].statements) {
      std::optional<unsigned> source = copiedBy(flow, statement);
      if (!source)
        continue;
      if (!sharing[*source].isDeclared)
        sharing.tryToJoin(statement.variable, *source);
      else if (sharing[statement.variable].name.empty())
        sharing.tryToJoin(*source, statement.variable);
    }
  }
  sharing.apply();
}

/// The copies of an inlined function have namesakes, and so have scopes.
static void joinNamesakes(Flow &flow) {
  constexpr size_t mostTried = 16;
  Sharing sharing(flow);
  std::map<std::tuple<std::string, Word, bool>, llvm::SmallVector<unsigned>>
      kinds;
  for (const Node &node : flow.nodes) {
    for (const Statement &statement : node.statements) {
      if (statement.isTest())
        continue;
      const Variable &variable = sharing[statement.variable];
      auto &known = kinds[{variable.name, variable.word, variable.isLazy}];
      if (llvm::none_of(llvm::ArrayRef(known).take_back(mostTried),
                        [&](unsigned other) {
                          return sharing.tryToJoin(other, statement.variable);
                        }))
        known.push_back(statement.variable);
    }
  }
  sharing.apply();
}

void lift::allocate(Flow &flow) {
  joinCopies(flow);
  Demands(flow).apply();
  joinNamesakes(flow);
}
