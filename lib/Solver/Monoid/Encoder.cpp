// Each strongly connected component gets its own product with its monoid, so
// any affine step or guard may stand between components.

#include "Monoid/Component.h"

#include "cprog/Math/Monoid.h"
#include "cprog/Solver/MonoidProduct.h"

#include "llvm/ADT/BitVector.h"

#include <set>

using namespace cprog;

namespace {

/// Values that hold if the run takes an edge, which it does at most once.
struct Alternative {
  unsigned edge;
  Update values;
};

class Encoder {
public:
  Encoder(const System &system, Budget &budget, const EncodingOptions &options)
      : system(system), budget(budget), options(options), graph(system.graph()),
        components(graph), useful(system.usefulStates()),
        parts(components.members.size()), needed(parts.size()),
        bridgesInto(parts.size()) {}

  std::optional<RunFormula> run() {
    formula.variables = system.dimension();
    formula.constraints.push_back(system.init);
    collectComponents();
    for (unsigned c = parts.size(); c-- > 0 && !budget.exhausted();)
      findLiveCounters(c);
    for (unsigned c = 0; c < parts.size() && !budget.exhausted(); ++c)
      if (!parts[c].states.empty())
        encode(c);
    if (budget.exhausted())
      return std::nullopt;
    if (useful[system.end]) {
      Component &last = parts[components.of[system.end]];
      formula.addEdge(last.exitNodes[system.end], RunFormula::sink);
      formula.final = std::move(last.values);
      formula.constraints.push_back(formula.final.pullBack(system.target));
    }
    conserveFlow();
    return std::move(formula);
  }

private:
  void collectComponents() {
    for (unsigned state = 0; state < useful.size(); ++state) {
      if (!useful[state])
        continue;
      Component &part = parts[components.of[state]];
      part.states.push_back(state);
      bool isEntry = state == system.start, isExit = state == system.end;
      for (unsigned edge : graph.incoming(state)) {
        if (components.together(state, graph.source(edge))) {
          part.transitions.push_back(edge);
        } else if (useful[graph.source(edge)]) {
          bridgesInto[components.of[state]].push_back(edge);
          isEntry = true;
        }
      }
      for (unsigned edge : graph.outgoing(state))
        isExit |= useful[graph.target(edge)] &&
                  !components.together(state, graph.target(edge));
      if (isEntry)
        part.entries.push_back(state);
      if (isExit)
        part.exits.push_back(state);
    }
  }

  /// Starts from what later components need, and passes on what this one does.
  void findLiveCounters(unsigned c) {
    Component &part = parts[c];
    llvm::BitVector &live = needed[c];
    live.resize(system.dimension(), options.keepAllCounters);
    if (c == components.of[system.end])
      system.target.forEachVariable([&](unsigned i) { live.set(i); });
    budget.spend(system.dimension() / 16);
    for (unsigned counter : live.set_bits())
      part.live.push_back(counter);
    std::multimap<unsigned, const Vector *> rows;
    for (unsigned index : part.transitions)
      for (const Update::Row &row : system.transitions[index].step.update.rows())
        if (!row.isTranslation())
          rows.emplace(row.counter, &row.value.terms);
    llvm::copy_if(part.live, std::back_inserter(part.mixed),
                  [&](unsigned counter) { return rows.contains(counter); });
    for (std::vector<unsigned> open = part.mixed; !open.empty();) {
      auto [first, last] = rows.equal_range(open.back());
      open.pop_back();
      for (; first != last; ++first)
        for (const Vector::Entry &term : *first->second)
          if (!live.test(term.index)) {
            live.set(term.index);
            open.push_back(term.index);
          }
    }
    for (unsigned index : bridgesInto[c]) {
      const Transition &bridge = system.transitions[index];
      llvm::BitVector before = live;
      for (const Update::Row &row : bridge.step.update.rows())
        before.reset(row.counter);
      for (const Update::Row &row : bridge.step.update.rows())
        if (live.test(row.counter))
          for (const Vector::Entry &term : row.value.terms)
            before.set(term.index);
      bridge.step.guard.forEachVariable([&](unsigned i) { before.set(i); });
      if (options.keepAllCounters)
        before.set();
      needed[components.of[bridge.from]] |= before;
    }
  }

  /// Where the alternatives differ only in constants, no case split is needed.
  LinearExpr merge(llvm::ArrayRef<Alternative> alternatives, unsigned counter) {
    LinearExpr result = alternatives[0].values.valueOf(counter);
    std::map<Vector, Vector::Entries> takenBy;
    Vector::Entries differences;
    for (const auto &[edge, values] : alternatives) {
      LinearExpr value = values.valueOf(counter);
      unsigned count = formula.edges[edge].count;
      budget.spend(8 + value.terms.size());
      differences.push_back({count, value.constant - result.constant});
      takenBy[value.terms].push_back({count, -1});
    }
    if (takenBy.size() > 1) {
      LinearExpr common = formula.newVariable();
      for (auto &[terms, counts] : takenBy)
        formula.constraints.push_back(
            Condition::nonNegative({Vector(std::move(counts)), 0}) ||
            Condition::zero(common - LinearExpr(terms, 0)));
      result.terms = common.terms;
    }
    result.terms.addMultiple(1, Vector(std::move(differences)));
    return result;
  }

  /// Keeps the expressions short along a chain of branches.
  LinearExpr abbreviate(LinearExpr value) {
    constexpr size_t longest = 64;
    if (value.terms.size() <= longest)
      return value;
    LinearExpr name = formula.newVariable();
    formula.constraints.push_back(Condition::zero(name - value));
    return name;
  }

  Update startValues() const {
    std::vector<Update::Row> fixed;
    for (auto [i, range] :
         llvm::enumerate(boundsIn(system.init, system.dimension())))
      if (range.isPoint())
        fixed.push_back({static_cast<unsigned>(i), *range.low});
    return Update(std::move(fixed));
  }

  void encode(unsigned c) {
    Component &part = parts[c];
    // The bridges end in ports, since the component has no nodes yet.
    std::map<unsigned, unsigned> ports;
    for (unsigned state : part.entries)
      ports[state] = formula.network.addNode();
    std::vector<Alternative> ways;
    if (c == components.of[system.start])
      ways.push_back({formula.addEdge(RunFormula::source, ports[system.start]),
                      startValues()});
    for (unsigned index : bridgesInto[c]) {
      const Transition &bridge = system.transitions[index];
      Component &before = parts[components.of[bridge.from]];
      unsigned edge =
          formula.addEdge(before.exitNodes[bridge.from], ports[bridge.to], index);
      budget.spend(16 + 4 * before.values.size());
      formula.constraints.push_back(
          Condition::nonNegative(-formula.countOf(edge)) ||
          before.values.pullBack(bridge.step.guard));
      ways.push_back({edge, before.values.then(bridge.step.update)});
    }
    std::vector<Update::Row> rows;
    for (unsigned counter : needed[c].set_bits())
      rows.push_back({counter, abbreviate(merge(ways, counter))});
    part.values = Update(std::move(rows));
    if (part.transitions.empty())
      part.exitNodes = ports;
    else
      encodeCycles(part, ports);
  }

  bool onlyResets(const Component &part) const {
    return llvm::all_of(part.transitions, [&](unsigned index) {
      return classByShape(system.transitions[index].step.update.matrix())
                 .value_or(MatrixClass::Affine) <= MatrixClass::Reset;
    });
  }

  void encodeCycles(Component &part, std::map<unsigned, unsigned> &ports) {
    size_t layered = std::max<size_t>(
        1024, part.states.size() * (part.mixed.size() + 1));
    bool mayLayer = options.nodeLimit >= layered && onlyResets(part);
    MonoidProduct product(
        system, graph, part.exits, part.mixed,
        [&](const Transition &t) { return components.together(t.from, t.to); },
        mayLayer ? layered : std::max(options.nodeLimit, part.states.size()),
        budget);
    std::map<unsigned, Vector::Entries> gains;
    auto addPlainGains = [&](unsigned edge) {
      const auto &[count, index] = formula.edges[edge];
      for (const auto &[counter, value] : plainEffect(part, *index))
        gains[counter].push_back({count, value});
    };
    if (mayLayer && !product.isComplete) {
      llvm::for_each(encodeResets(system, part, formula), addPlainGains);
      for (auto [state, port] : ports)
        formula.addEdge(port, part.entryNodes[state]);
    } else {
      formula.isComplete &= product.isComplete;
      std::vector<unsigned> nodes = addPairs(product, part, ports);
      std::set<std::tuple<unsigned, unsigned, Vector, Vector>> seen;
      for (const auto &[from, to, index, effect] : product.edges) {
        Vector plain = plainEffect(part, index);
        budget.spend(32 + 4 * (plain.size() + effect.size()));
        if ((from == to && effect.empty() && plain.empty()) ||
            !seen.emplace(from, to, effect, std::move(plain)).second)
          continue;
        unsigned edge = formula.addEdge(nodes[from], nodes[to], index);
        addPlainGains(edge);
        for (const auto &[counter, value] : effect)
          gains[counter].push_back({formula.edges[edge].count, value});
      }
    }
    for (auto &[counter, terms] : gains)
      part.values.set(counter, part.values.valueOf(counter) +
                                   LinearExpr(Vector(std::move(terms)), 0));
  }

  /// What a transition adds to the live counters that no matrix mixes.
  Vector plainEffect(const Component &part, unsigned index) const {
    Vector::Entries entries;
    for (const auto &[counter, value] :
         system.transitions[index].step.update.rows())
      if (llvm::binary_search(part.live, counter) &&
          !llvm::binary_search(part.mixed, counter))
        entries.push_back({counter, value.constant});
    return Vector(std::move(entries));
  }

  /// Gives each pair a node. The matrix of the pair where the run comes in is
  /// applied to the values on entry.
  std::vector<unsigned> addPairs(const MonoidProduct &product, Component &part,
                                 std::map<unsigned, unsigned> &ports) {
    std::vector<unsigned> nodes;
    std::vector<Alternative> ways;
    for (unsigned pair = 0; pair < product.size(); ++pair) {
      auto port = ports.find(product.stateOf(pair));
      bool isOwnPort = port != ports.end() && part.mixed.empty();
      nodes.push_back(isOwnPort ? port->second : formula.network.addNode());
      if (port == ports.end() || isOwnPort)
        continue;
      std::vector<Update::Row> rows;
      for (auto [i, counter] : llvm::enumerate(part.mixed))
        rows.push_back({counter, part.values.pullBack(
                                     LinearExpr(product.rowOf(pair, i), 0))});
      ways.push_back(
          {formula.addEdge(port->second, nodes.back()), Update(std::move(rows))});
    }
    for (auto [pair, state] : llvm::enumerate(part.exits))
      part.exitNodes[state] = nodes[pair];
    if (!ways.empty())
      for (unsigned counter : part.mixed)
        part.values.set(counter, merge(ways, counter));
    return nodes;
  }

  void conserveFlow() {
    const Graph &network = formula.network;
    for (unsigned node = 0; node < network.numNodes(); ++node) {
      Vector::Entries terms;
      for (unsigned edge : network.incoming(node))
        terms.push_back({formula.edges[edge].count, 1});
      for (unsigned edge : network.outgoing(node))
        terms.push_back({formula.edges[edge].count, -1});
      formula.constraints.push_back(Condition::zero(
          {Vector(std::move(terms)),
           (node == RunFormula::source) - (node == RunFormula::sink)}));
    }
  }

  const System &system;
  Budget &budget;
  const EncodingOptions &options;
  Graph graph;
  Components components;
  std::vector<bool> useful;
  std::vector<Component> parts;
  /// By component: the counters that matter after it, and then before it.
  std::vector<llvm::BitVector> needed;
  std::vector<std::vector<unsigned>> bridgesInto;
  RunFormula formula;
};

} // namespace

std::optional<RunFormula> cprog::encodeRuns(const System &system,
                                            Budget &budget,
                                            const EncodingOptions &options) {
  return Encoder(system, budget, options).run();
}
