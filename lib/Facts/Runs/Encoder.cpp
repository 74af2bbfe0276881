// Each strongly connected component gets its own product with its monoid, so
// any affine step or guard may stand between components.

#include "Component.h"

#include "cprog/Math/Monoid.h"
#include "cprog/System/MonoidProduct.h"

#include "llvm/ADT/BitVector.h"

#include <set>

using namespace cprog;

namespace {

/// Values that hold if the run takes an edge, which it does at most once.
struct Alternative {
  unsigned edge;
  Update values;
  /// The components that such a run may have passed, if they are known.
  const llvm::BitVector *passed = nullptr;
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
    constexpr size_t mostTracked = 10'000;
    for (unsigned c = 0; c < parts.size() && parts.size() <= mostTracked; ++c)
      ancestors.emplace_back(parts.size()).set(c);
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
      for (const Update::Row &row :
           system.transitions[index].step.update.rows())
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

  /// The terms that all alternatives agree on. A count is 0 in an alternative
  /// that cannot have passed its edge, so there any factor will do.
  Vector sharedCounts(llvm::ArrayRef<Alternative> alternatives,
                      llvm::ArrayRef<LinearExpr> values) {
    std::map<unsigned, Integer> candidates;
    for (const LinearExpr &value : values)
      for (const auto &[variable, factor] : value.terms)
        if (variable < owners.size() && owners[variable])
          candidates.emplace(variable, factor);
    budget.spend(candidates.size() * values.size());
    Vector::Entries shared;
    for (const auto &[variable, factor] : candidates)
      if (llvm::all_of(llvm::zip(alternatives, values), [&](auto pair) {
            const auto &[alternative, value] = pair;
            return value.terms[variable] == factor ||
                   (alternative.passed &&
                    !(*alternative.passed)[*owners[variable]]);
          }))
        shared.push_back({variable, factor});
    return Vector(std::move(shared));
  }

  /// Where the alternatives differ only in what they add, no case split is
  /// needed.
  LinearExpr merge(llvm::ArrayRef<Alternative> alternatives, unsigned counter) {
    std::vector<LinearExpr> values;
    for (const Alternative &alternative : alternatives)
      values.push_back(alternative.values.valueOf(counter));
    if (values.size() == 1)
      return values[0];
    LinearExpr result(sharedCounts(alternatives, values), values[0].constant);
    std::map<Vector, Vector::Entries> takenBy;
    Vector::Entries differences;
    for (auto [alternative, value] : llvm::zip(alternatives, values)) {
      unsigned count = formula.edges[alternative.edge].count;
      budget.spend(8 + value.terms.size());
      differences.push_back({count, value.constant - result.constant});
      Vector::Entries rest;
      llvm::copy_if(value.terms, std::back_inserter(rest), [&](auto &term) {
        return result.terms[term.index].isZero();
      });
      takenBy[Vector(std::move(rest))].push_back({count, -1});
    }
    result.terms.addMultiple(1, Vector(std::move(differences)));
    if (takenBy.size() == 1)
      return result + LinearExpr(takenBy.begin()->first, 0);
    LinearExpr chosen = formula.newVariable();
    for (auto &[terms, counts] : takenBy)
      formula.constraints.push_back(
          Condition::nonNegative({Vector(std::move(counts)), 0}) ||
          Condition::zero(chosen - LinearExpr(terms, 0)));
    return result + chosen;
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
    size_t firstEdge = formula.edges.size();
    if (c == components.of[system.start])
      ways.push_back({formula.addEdge(RunFormula::source, ports[system.start]),
                      startValues()});
    for (unsigned index : bridgesInto[c]) {
      const Transition &bridge = system.transitions[index];
      Component &before = parts[components.of[bridge.from]];
      unsigned edge = formula.addEdge(before.exitNodes[bridge.from],
                                      ports[bridge.to], index);
      budget.spend(16 + 4 * before.values.size());
      formula.constraints.push_back(
          Condition::nonNegative(-formula.countOf(edge)) ||
          before.values.pullBack(bridge.step.guard));
      ways.push_back({edge, before.values.then(bridge.step.update)});
      if (!ancestors.empty()) {
        ways.back().passed = &ancestors[components.of[bridge.from]];
        ancestors[c] |= *ways.back().passed;
      }
    }
    std::vector<Update::Row> rows;
    for (unsigned counter : needed[c].set_bits())
      rows.push_back({counter, abbreviate(merge(ways, counter))});
    part.values = Update(std::move(rows));
    if (part.transitions.empty())
      part.exitNodes = ports;
    else
      encodeCycles(part, ports);
    owners.resize(formula.variables);
    for (const RunFormula::Edge &edge :
         llvm::drop_begin(formula.edges, firstEdge))
      owners[edge.count] = c;
  }

  bool onlyResets(const Component &part) const {
    return llvm::all_of(part.transitions, [&](unsigned index) {
      return classByShape(system.transitions[index].step.update.matrix())
                 .value_or(MatrixClass::Affine) <= MatrixClass::Reset;
    });
  }

  void encodeCycles(Component &part, std::map<unsigned, unsigned> &ports) {
    size_t layered =
        std::max<size_t>(1024, part.states.size() * (part.mixed.size() + 1));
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
      ways.push_back({formula.addEdge(port->second, nodes.back()),
                      Update(std::move(rows))});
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
  /// By component, those with a path to it. Empty if there are too many.
  std::vector<llvm::BitVector> ancestors;
  /// By variable that counts an edge, the component that the edge leads into.
  std::vector<std::optional<unsigned>> owners;
  RunFormula formula;
};

} // namespace

std::optional<RunFormula> cprog::encodeRuns(const System &system,
                                            Budget &budget,
                                            const EncodingOptions &options) {
  return Encoder(system, budget, options).run();
}
