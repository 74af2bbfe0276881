#include "cprog/Smt/Model.h"

#include "cprog/Smt/SmtWriter.h"
#include "cprog/System/ProductLoop.h"
#include "cprog/System/Trail.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

std::string cprog::modelSymbol(llvm::StringRef counter) {
  return counter.size() > 1 && llvm::isAlpha(counter[0]) &&
                 llvm::all_of(counter.drop_front(), llvm::isDigit)
             ? counter.str()
             : smtSymbol("now", counter);
}

/// The predicate over the first counters. The others are 0, or else anything.
static Predicate onCounters(const Predicate &predicate, unsigned kept,
                            unsigned dimension, bool areZero) {
  Predicate result;
  Update others;
  for (unsigned counter = kept; counter < dimension; ++counter)
    others.set(counter, areZero ? 0 : addInput(result.inputs, {}));
  result.condition = result.adopt(predicate, others);
  return result;
}

static bool hasFree(llvm::ArrayRef<Input> inputs) {
  return llvm::any_of(inputs, std::mem_fn(&Input::isFree));
}

unsigned Model::numberOf(const std::string &counter) {
  auto [number, isNew] = counters.insert(counter);
  if (isNew)
    symbols.push_back(notation == Notation::Array ? valueInArray(counter)
                                                  : modelSymbol(counter));
  return number;
}

Model::Node Model::nodeFor(const StatedInvariant &invariant,
                           unsigned state) const {
  // The other counters are the ghosts of an outline, or else carry inputs.
  bool areZero = invariant.isBypassed.empty();
  std::optional<Predicate> own = invariant.predicateAt(state);
  if (own)
    own = onCounters(*own, counters.size(), invariant.system.dimension(),
                     areZero);
  if (own && !hasFree(own->inputs))
    return {std::move(own)};
  std::string lets, others, term = invariant.terms[state];
  llvm::StringSet<> used(llvm::from_range, symbolsIn(term, "now"));
  for (auto [i, counter] : llvm::enumerate(invariant.system.counters)) {
    std::string symbol = used.empty() ? "" : smtSymbol("now", counter.name);
    if (!used.contains(symbol))
      continue;
    if (i < counters.size() || areZero)
      lets +=
          "(" + symbol + " " + (i < counters.size() ? symbols[i] : "0") + ")";
    else
      others += "(" + symbol + " Int)";
  }
  if (!others.empty())
    term = "(exists (" + others + ") " + term + ")";
  return {std::move(own),
          lets.empty() ? term : "(let (" + lets + ") " + term + ")"};
}

/// What the states have that an outline says nothing about.
static System recordOfOutline(const System &system,
                              const std::vector<bool> &isBypassed) {
  InvariantRecord record(system);
  Graph graph = system.graph();
  std::vector<bool> useful = system.usefulStates();
  std::vector<bool> isReached = graph.reachableFrom(system.start);
  std::vector<Condition> zeros = findZeroHelpers(system);
  for (auto [state, info] : llvm::enumerate(system.states)) {
    std::optional<Transition> rounds = wholeProduct(system, graph, state);
    if (!useful[state]) {
      record.exclude(info.name, Condition::constant(!isReached[state]));
    } else if (!isBypassed[state] && !rounds) {
      if (zeros[state].isTrue())
        continue;
      record.exclude(info.name, !zeros[state]);
      record.add(info.name, info.name);
    } else {
      Transition first =
          rounds.value_or(Transition{.from = static_cast<unsigned>(state)});
      Transition last = first;
      last.append({.step = {state == system.end ? system.target
                                                : Condition::constant(false)}});
      record.exclude(info.name, std::move(last.step.guard),
                     std::move(last.inputs));
      for (unsigned index : graph.outgoing(state)) {
        Transition way = first;
        way.append(system.transitions[index]);
        if (way.to != state)
          record.keep(system, way);
      }
    }
  }
  return std::move(record.system);
}

Model::Model(const System &system, const StatedInvariant &invariant,
             Notation notation)
    : notation(notation), nodes{{Predicate{Condition::constant(false)}}} {
  for (const System::Counter &counter :
       (invariant.talliesAtStart ? invariant.system : system).counters)
    numberOf(counter.name);
  for (auto [state, info] : llvm::enumerate(system.states)) {
    current[info.name] = addNode(nodeFor(invariant, state));
    nodes.back().state = info.name;
  }
  if (!invariant.isBypassed.empty())
    takeBack(recordOfOutline(system, invariant.isBypassed));
}

unsigned Model::addNode(Node node) {
  nodes.push_back(std::move(node));
  return nodes.size() - 1;
}

void Model::takeBack(const System &record) {
  std::vector<unsigned> numbers, later;
  for (const System::Counter &counter : record.counters)
    numbers.push_back(numberOf(counter.name));
  for (auto [state, info] : llvm::enumerate(record.states))
    later.push_back(state == record.end ? 0 : current.lookup(info.name));
  std::vector<unsigned> earlier = later;
  for (const Transition &t : record.transitions)
    if (earlier[t.from] == later[t.from])
      earlier[t.from] = current[record.states[t.from].name] =
          addNode({.state = record.states[t.from].name});
  auto rename = [&](unsigned v) { return isInput(v) ? v : numbers[v]; };
  for (const Transition &t : record.transitions) {
    Transition &way = nodes[earlier[t.from]].ways.emplace_back(Transition{
        .to = t.to == t.from ? later[t.to] : earlier[t.to],
        .step = {t.step.guard.rename(rename), t.step.update.rename(rename)}});
    for (const Input &input : t.inputs)
      way.inputs.push_back(
          input.map([&](const LinearExpr &e) { return e.rename(rename); }));
  }
}

std::string Model::textOf(const Node &node) const {
  if (!node.predicate)
    return node.text;
  std::string text;
  llvm::raw_string_ostream os(text);
  SmtWriter(os, symbols) << *node.predicate;
  return text;
}

std::string Model::textOf(const Transition &way) const {
  std::string text;
  llvm::raw_string_ostream os(text);
  SmtWriter smt(os, symbols);
  std::string closing = smt.bindInputs(way.inputs, "forall");
  InputsAt at{counters.size()};
  smt << "(=> " << way.step.guard.rename(at) << " ";
  if (!way.step.update.isIdentity()) {
    smt << "(let (";
    if (notation == Notation::Array)
      (smt << "(now ").store(way.step.update.rename(at).rows(), "now") << ")";
    else
      for (const auto &[counter, value] : way.step.update.rows())
        smt << "(" << smt.nameOf(counter) << " " << value.rename(at) << ")";
    smt << ") ";
    closing += ')';
  }
  smt << textOf(nodes[way.to]) << ")" << closing;
  return text;
}

void Model::evaluate(Node &node, Budget &budget) const {
  auto close = [&](Predicate open) -> std::optional<Predicate> {
    if (notation == Notation::Array && !hasFree(open.inputs))
      return open;
    Budget share(budget, 1000 * unitsPerMillisecond);
    return open.closed(counters.size(), share);
  };
  if (node.ways.empty()) {
    if (!node.predicate)
      return;
    if (std::optional<Predicate> closed = close(*node.predicate);
        closed || !node.text.empty())
      node.predicate = std::move(closed);
    return;
  }
  Predicate all;
  std::vector<Condition> parts;
  std::string others;
  for (const Transition &way : node.ways) {
    std::optional<Predicate> escape;
    if (const std::optional<Predicate> &next = nodes[way.to].predicate) {
      Predicate open{{}, way.inputs};
      open.condition = way.step.guard && !open.adopt(*next, way.step.update);
      escape = close(std::move(open));
    }
    if (escape)
      parts.push_back(!all.adopt(*escape));
    else
      others += " " + textOf(way);
  }
  all.condition = Condition::all(std::move(parts));
  node = {std::move(all)};
  if (!others.empty())
    node = {std::nullopt, "(and " + textOf(node) + others + ")"};
}

std::vector<unsigned> Model::nodesOf(llvm::ArrayRef<std::string> states) const {
  std::vector<unsigned> numbers;
  for (const std::string &state : states)
    numbers.push_back(current.lookup(state));
  return numbers;
}

std::vector<unsigned> Model::neededFor(llvm::ArrayRef<unsigned> wanted) const {
  Graph needs(nodes.size());
  for (auto [number, node] : llvm::enumerate(nodes))
    for (const Transition &way : node.ways)
      needs.addEdge(number, way.to);
  return needs.postOrder(wanted);
}

std::vector<std::string> Model::termsFor(llvm::ArrayRef<std::string> states,
                                         Budget &budget) {
  std::vector<unsigned> wanted = nodesOf(states);
  for (unsigned number : neededFor(wanted))
    evaluate(nodes[number], budget);
  std::vector<std::string> terms;
  for (unsigned number : wanted)
    terms.push_back(textOf(nodes[number]));
  return terms;
}

std::vector<std::string> Model::factsOf(const Node &node) const {
  if (!node.predicate)
    return {node.text};
  std::vector<std::string> facts;
  std::string text;
  llvm::raw_string_ostream os(text);
  SmtWriter smt(os, symbols);
  for (const Condition &part : node.predicate->condition.conjuncts()) {
    GuardedUpdate fact{part};
    Inputs inputs = readsInput(part) ? node.predicate->inputs : Inputs();
    tidyInputs(fact, inputs);
    smt << Predicate{std::move(fact.guard), std::move(inputs)};
    facts.push_back(std::exchange(text, {}));
  }
  return facts;
}

std::optional<std::vector<std::vector<std::string>>>
Model::factsFor(llvm::ArrayRef<std::string> states, Budget &budget) {
  std::vector<unsigned> wanted = nodesOf(states);
  uint64_t bytes = 0;
  for (unsigned number : neededFor(wanted)) {
    constexpr uint64_t bytesPerTerm = 64;
    Node &node = nodes[number];
    bool isDerived = !node.ways.empty();
    evaluate(node, budget);
    uint64_t own = node.predicate
                       ? bytesPerTerm * node.predicate->condition.size()
                       : node.text.size();
    bytes += isDerived ? own : 0;
    if (!budget.spend(own / 8) || bytes > engineBytes)
      return std::nullopt;
  }
  std::vector<std::vector<std::string>> facts;
  for (unsigned number : wanted)
    facts.push_back(factsOf(nodes[number]));
  return facts;
}

std::vector<bool> Model::findDetours(llvm::ArrayRef<std::string> states) const {
  llvm::StringSet<> asked(llvm::from_range, states);
  std::vector<unsigned> wanted = nodesOf(states);
  std::vector<bool> isDetour(nodes.size()), result;
  for (unsigned number : neededFor(wanted)) {
    const Node &node = nodes[number];
    isDetour[number] = llvm::any_of(node.ways, [&](const Transition &way) {
      const std::string &next = nodes[way.to].state;
      return isDetour[way.to] || hasFree(way.inputs) ||
             (next != node.state && asked.contains(next));
    });
  }
  for (unsigned number : wanted)
    result.push_back(isDetour[number]);
  return result;
}
