// The form of these queries does not depend on how the facts were found. So a
// reader who has checked the program need not look at the facts.

#include "Queries.h"

#include "StepWriter.h"

#include "cprog/Math/Interval.h"
#include "cprog/System/ProductLoop.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

static std::string conjunctionOf(llvm::ArrayRef<std::string> terms) {
  if (terms.size() < 2)
    return terms.empty() ? "true" : terms[0];
  return "(and " + llvm::join(terms, "\n    ") + ")";
}

static uint64_t weightOf(llvm::StringRef fact) {
  constexpr uint64_t perQuotient = 10'000;
  return fact.size() +
         perQuotient * (fact.count("(div ") + fact.count("(mod "));
}

namespace {

class QueryWriter {
public:
  QueryWriter(const Provenance &origin, const Annotation &annotation,
              llvm::raw_ostream &os)
      : origin(origin), system(*origin.system), annotation(annotation), os(os),
        steps(annotation.counters, os), graph(system.graph()),
        sizes(system.states.size()), depths(sizes) {}

  uint64_t run() {
    os << "(push 1)\n";
    steps.defineSlots(system.dimension());
    declareValues("now");
    os << annotation.declarations;
    for (auto [index, t] : llvm::enumerate(system.transitions))
      for (const std::string &input : inputsOf(index))
        os << "(declare-const " << input << " Int)\n";
    for (unsigned state = 0; state < system.states.size(); ++state)
      if (hasFacts(state))
        defineFacts(state);
    definePassages();
    askAboutStart();
    for (unsigned state = 0; state < system.states.size(); ++state)
      if (hasFacts(state))
        askFrom(state);
    os << "(pop 1)\n";
    return work;
  }

private:
  static constexpr size_t fewCounters = 64;

  /// The facts of a state that read a counter.
  struct Readers {
    std::vector<std::string> calls;
    uint64_t size = 0;
  };

  bool hasFacts(unsigned state) const {
    return annotation.assumed[state].has_value();
  }

  std::vector<unsigned> stepsFrom(unsigned state) const {
    std::vector<unsigned> asked;
    for (unsigned index : graph.outgoing(state))
      if (const Transition &t = system.transitions[index];
          t.to != system.end ||
          !llvm::binary_search(origin.others, t.failure()))
        asked.push_back(index);
    return asked;
  }

  std::vector<std::string> inputsOf(unsigned index) const {
    std::vector<std::string> inputs;
    for (unsigned k = system.transitions[index].numFreeInputs(); k-- > 0;)
      inputs.push_back(numbered("input " + std::to_string(index), k));
    std::ranges::reverse(inputs);
    return inputs;
  }

  std::string withTallies(const Update &tallies, llvm::StringRef values) {
    aside.smt.store(tallies.rows(), values);
    return std::exchange(asideText, {});
  }

  const Update &talliesOf(unsigned index) const {
    static const Update none;
    auto found = annotation.talliesOfSteps.find(index);
    return found == annotation.talliesOfSteps.end() ? none : found->second;
  }

  std::string guardOf(unsigned index) const {
    return callOn(numbered("guard", index), "now", inputsOf(index));
  }
  std::string effectOf(unsigned index) const {
    return callOn(numbered("step", index), "now", inputsOf(index));
  }
  std::string valuesAfter(unsigned index) {
    return withTallies(talliesOf(index), effectOf(index));
  }
  std::string arrivalBy(unsigned index) {
    return callOn(stateSymbol(system, system.transitions[index].to),
                  valuesAfter(index));
  }

  /// With few counters the arrays vanish as soon as a solver reads a query,
  /// which leaves it plain arithmetic.
  void declareValues(const std::string &name) {
    size_t counters = steps.slots.size();
    if (counters > fewCounters) {
      os << "(declare-const " << name << " Counters)\n";
      return;
    }
    std::string role = "values " + std::to_string(valuations++), stores;
    os << "(declare-const |" << role << "| Counters)\n";
    for (auto [counter, slot] : llvm::zip(annotation.counters, steps.slots)) {
      os << "(declare-const " << smtSymbol(role, counter) << " Int)\n";
      stores += " " + slot + " " + smtSymbol(role, counter) + ")";
    }
    os << "(define-fun " << name << " () Counters ";
    for (size_t i = 0; i < counters; ++i)
      os << "(store ";
    os << '|' << role << '|' << stores << ")\n";
  }

  std::string equationsBetween(llvm::StringRef a, llvm::StringRef b,
                               size_t counters) const {
    Facts equations;
    for (const std::string &slot :
         llvm::ArrayRef(steps.slots).take_front(counters))
      equations.push_back(
          llvm::formatv("(= (select {0} {2}) (select {1} {2}))", a, b, slot));
    return conjunctionOf(equations);
  }

  void defineSame() {
    if (!std::exchange(hasSame, true))
      os << "(define-fun same ((a Counters) (b Counters)) Bool\n  "
         << equationsBetween("a", "b", steps.slots.size()) << ")\n";
  }

  void define(llvm::StringRef name, llvm::StringRef term) {
    os << "(define-fun " << name << " ((now Counters)) Bool\n  " << term
       << ")\n";
  }

  /// Asks whether the claim can fail although the premise holds.
  void ask(const llvm::Twine &remark, llvm::StringRef premise,
           llvm::StringRef claim, uint64_t size) {
    constexpr uint64_t leastWork = 500;
    os << "; " << remark << "\n(push 1) (assert " << premise
       << ") (assert (not " << claim << ")) (check-sat) (pop 1)\n";
    work += leastWork + size;
  }

  /// Then a loop need only be asked about the facts that read what it writes.
  bool isWorthSorting(unsigned state) const {
    constexpr uint64_t mostWork = 1 << 18;
    uint64_t loops = llvm::count_if(graph.outgoing(state), [&](unsigned index) {
      return graph.target(index) == state;
    });
    return annotation.demanded.empty() && loops * sizes[state] > mostWork &&
           annotation.assumed[state]->size() > 1;
  }

  std::string readersSymbol(unsigned state, unsigned counter) const {
    return smtSymbol("facts " + std::to_string(state) + " on",
                     annotation.counters[counter]);
  }

  /// Returns the calls of the facts.
  Facts sortFacts(unsigned state) {
    if (counterOfSlot.empty())
      for (auto [counter, slot] : llvm::enumerate(steps.slots))
        counterOfSlot[slot] = counter;
    Facts calls;
    std::map<unsigned, Readers> &sorted = readers[state];
    for (const std::string &fact : *annotation.assumed[state]) {
      std::string name = numbered("fact", facts++);
      os << "(define-fun " << name << " ((now Counters)) Bool " << fact
         << ")\n";
      calls.push_back(callOn(name, "now"));
      for (llvm::StringRef slot : symbolsIn(fact, "counter")) {
        Readers &of = sorted[counterOfSlot.at(slot)];
        of.calls.push_back(calls.back());
        of.size += weightOf(fact);
      }
    }
    os << "; Each fact stands under every counter that it reads.\n";
    for (const auto &[counter, of] : sorted)
      define(readersSymbol(state, counter), conjunctionOf(of.calls));
    return calls;
  }

  void defineFacts(unsigned state) {
    const Facts &demanded =
        *(annotation.demanded.empty() ? annotation.assumed
                                      : annotation.demanded)[state];
    for (const std::string &fact : demanded)
      sizes[state] += weightOf(fact);
    define(stateSymbol(system, state),
           conjunctionOf(isWorthSorting(state) ? sortFacts(state) : demanded));
  }

  void definePassages() {
    Graph passages(system.states.size());
    std::vector<unsigned> states;
    for (unsigned state = 0; state < system.states.size(); ++state) {
      if (hasFacts(state))
        continue;
      states.push_back(state);
      for (unsigned index : stepsFrom(state))
        if (!hasFacts(graph.target(index)))
          passages.addEdge(state, graph.target(index));
    }
    if (!states.empty())
      os << "; Any other state needs what its steps make necessary.\n";
    for (unsigned state : passages.postOrder(states))
      definePassage(state);
  }

  /// Returns the values that the loop of a product leaves.
  std::string finishProduct(unsigned state) {
    std::string name = numbered("product", state), result = callOn(name, "now");
    defineSame();
    steps.defineEffect(*wholeProduct(system, graph, state), name);
    for (unsigned index : graph.outgoing(state)) {
      bool isRound = graph.target(index) == state;
      ask(isRound ? "A round does not change what the loop comes to."
                  : "It has come to that when it ends.",
          guardOf(index),
          callOn("same", result,
                 isRound ? callOn(name, effectOf(index)) : "now"),
          0);
    }
    if (state == system.end)
      ask("It has come to that in the target.", "(target now)",
          callOn("same", result, {"now"}), 0);
    return result;
  }

  void definePassage(unsigned state) {
    constexpr uint64_t mostCalls = 500, deepest = 64;
    Facts needs;
    if (state == system.end)
      needs.emplace_back("(not (target now))");
    bool isProduct = false;
    uint64_t &count = calls[state];
    for (unsigned index : stepsFrom(state)) {
      unsigned next = graph.target(index);
      isProduct |= next == state;
      if (next == state)
        continue;
      needs.push_back("(=> " + guardOf(index) + " " + arrivalBy(index) + ")");
      count += 1 + calls[next];
      sizes[state] += sizes[next];
      depths[state] = std::max(depths[state], depths[next] + 1);
    }
    std::string term = conjunctionOf(needs);
    if (isProduct)
      term = "(let ((now " + finishProduct(state) + ")) " + term + ")";
    // A solver would write out each path from here anew for each way here.
    if (depths[state] > deepest ||
        (count > mostCalls && graph.incoming(state).size() > 1)) {
      std::string values = numbered("values at", state);
      defineSame();
      declareValues(values);
      term = "(=> (same now " + values + ") (let ((now " + values + ")) " +
             term + "))";
      work += std::exchange(sizes[state], 0);
      count = depths[state] = 0;
    }
    define(stateSymbol(system, state), term);
  }

  void askAboutLoop(unsigned index, const std::map<unsigned, Readers> &sorted) {
    const Transition &t = system.transitions[index];
    std::string opening, stores;
    Facts claims(1);
    uint64_t size = 0;
    for (const Update *update : {&t.step.update, &talliesOf(index)}) {
      for (const auto &[counter, value] : update->rows()) {
        const std::string &slot = steps.slots[counter];
        opening += "(store ";
        stores += " " + slot + " (select next " + slot + "))";
        if (auto of = sorted.find(counter); of != sorted.end()) {
          claims.push_back(callOn(readersSymbol(t.from, counter), "next"));
          size += of->second.size;
        }
      }
    }
    claims[0] = "(= next " + opening + "now" + stores + ")";
    ask("Step " + llvm::Twine(index) + whereIs(t) +
            " writes only these counters, and keeps the facts on them.",
        guardOf(index),
        "(let ((next " + valuesAfter(index) + ")) " + conjunctionOf(claims) +
            ")",
        size);
  }

  /// Solvers evaluate many facts on numbers much sooner than they derive them.
  void askAboutStart() {
    std::string values = "now";
    std::vector<Update::Row> tallies = annotation.talliesAtStart.rows();
    if (steps.slots.size() > fewCounters) {
      std::vector<Update::Row> rows;
      for (auto [counter, range] :
           llvm::enumerate(boundsIn(system.init, system.dimension())))
        if (auto number = static_cast<unsigned>(counter);
            range != Interval::point(0))
          rows.push_back({number, range.isPoint()
                                      ? *range.low
                                      : LinearExpr::variable(number)});
      values = "start";
      llvm::erase_if(tallies, [](auto &row) { return row.value.isZero(); });
      steps.smt << "(define-fun start () Counters ";
      steps.smt.store(rows, "((as const Counters) 0)") << ")\n";
      ask("These are the values at the start.", "(init now)",
          equationsBetween("now", values, system.dimension()), 0);
    }
    ask("The start has what it needs.", "(init now)",
        callOn(stateSymbol(system, system.start),
               withTallies(Update(std::move(tallies)), values)),
        sizes[system.start]);
  }

  void askFrom(unsigned state) {
    os << "(push 1)\n(assert "
       << (annotation.demanded.empty()
               ? callOn(stateSymbol(system, state), "now")
               : conjunctionOf(*annotation.assumed[state]))
       << ")\n";
    auto sorted = readers.find(state);
    for (unsigned index : stepsFrom(state)) {
      const Transition &t = system.transitions[index];
      if (t.to == state && sorted != readers.end())
        askAboutLoop(index, sorted->second);
      else
        ask("Step " + llvm::Twine(index) + whereIs(t) +
                " gives the next state what it needs.",
            guardOf(index), arrivalBy(index), sizes[t.to]);
    }
    if (state == system.end)
      ask("The target is excluded.", "(target now)", "false", 0);
    os << "(pop 1)\n";
  }

  const Provenance &origin;
  const System &system;
  const Annotation &annotation;
  llvm::raw_ostream &os;
  StepWriter steps;
  std::string asideText;
  llvm::raw_string_ostream asideStream{asideText};
  StepWriter aside{annotation.counters, asideStream};
  Graph graph;
  /// By state, what its definition comes to: bytes of facts, the longest path,
  /// and steps on all paths.
  std::vector<uint64_t> sizes, depths;
  std::map<unsigned, uint64_t> calls;
  /// By state and counter, where the facts are sorted.
  std::map<unsigned, std::map<unsigned, Readers>> readers;
  llvm::StringMap<unsigned> counterOfSlot;
  uint64_t work = 0;
  size_t facts = 0, valuations = 0;
  bool hasSame = false;
};

} // namespace

uint64_t cprog::writeQueries(const Provenance &origin,
                             const Annotation &annotation,
                             llvm::raw_ostream &os) {
  return QueryWriter(origin, annotation, os).run();
}
