#include "cprog/Facts/LoopInvariants.h"

#include "cprog/Math/IntegerProgram.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

namespace {

/// Works backwards from the target, and keeps a fact only where a proof fails
/// without it.
class Essentials {
public:
  Essentials(const System &system, const Invariant &invariant, Budget &budget)
      : system(system), invariant(invariant), budget(budget),
        graph(system.graph()), needed(system.states.size()) {}

  bool find() {
    bool isSink =
        system.start != system.end && graph.outgoing(system.end).empty();
    if (!(isSink ? excludeArrival(system.end, system.target)
                 : exclude({system.end, system.end}, system.target)))
      return false;
    while (!open.empty())
      if (auto [state, fact] = open.pop_back_val();
          !excludeArrival(state, !*fact))
        return false;
    return true;
  }

  /// Without the alternatives that the rest makes idle.
  Condition at(unsigned state) {
    std::vector<Condition> facts;
    for (const Condition &fact : invariant.byState[state].conjuncts())
      if (llvm::is_contained(needed[state], &fact))
        facts.push_back(fact);
    Condition all = Condition::all(facts);
    auto follows = [&](const Condition &claim) {
      unsigned variables = system.dimension();
      Condition otherwise = spell(all && !claim, {}, variables);
      return solveLinear(otherwise, variables, budget).isImpossible();
    };
    for (Condition &fact : facts) {
      if (fact.isAtom() || budget.exhausted())
        continue;
      std::vector<Condition> parts = fact.disjuncts();
      for (Condition &part : parts)
        if (Condition dropped = std::exchange(part, Condition::constant(false));
            !follows(Condition::any(parts)))
          part = std::move(dropped);
      fact = Condition::any(std::move(parts));
    }
    return Condition::all(std::move(facts));
  }

private:
  bool excludeArrival(unsigned state, const Condition &bad) {
    return llvm::all_of(graph.incoming(state), [&](unsigned index) {
      return exclude(system.transitions[index], bad);
    });
  }

  /// The condition after an update, with a variable for each quotient.
  Condition spell(const Condition &condition, const Update &update,
                  unsigned &variables) const {
    std::map<unsigned, LinearExpr> remainders;
    std::vector<Condition> parts;
    condition.forEachVariable([&](unsigned variable) {
      if (variable < invariant.dimension || remainders.contains(variable))
        return;
      const auto &[expr, modulus] =
          invariant.remainders[variable - invariant.dimension];
      remainders[variable] =
          update.pullBack(expr) - LinearExpr::variable(variables++) * modulus;
      parts.push_back(Interval{0, modulus - 1}.holding(remainders[variable]));
    });
    parts.push_back(condition.mapExprs([&](const LinearExpr &expr) {
      return expr.substitute([&](unsigned variable) {
        return variable < invariant.dimension ? update.find(variable)
                                              : &remainders[variable];
      });
    }));
    return Condition::all(std::move(parts));
  }

  /// Marks the facts that keep the transition from leading to `bad`.
  bool exclude(const Transition &t, const Condition &bad) {
    auto [guard, update] = InputsAt{system.dimension()}.place(t.step, t.inputs);
    unsigned known = system.dimension() + t.inputs.size();
    Condition step = guard && spell(bad, update, known);
    std::vector<const Condition *> &kept = needed[t.from], others;
    auto suffice = [&] {
      unsigned variables = known;
      std::vector<Condition> parts = {step};
      for (const Condition *fact :
           llvm::concat<const Condition *>(kept, others))
        if (fact && budget.spend(16 * fact->size()))
          parts.push_back(spell(*fact, {}, variables));
      return !budget.exhausted() &&
             solveLinear(Condition::all(std::move(parts)), variables, budget)
                 .isImpossible();
    };
    if (suffice())
      return true;
    const Condition &all = invariant.byState[t.from];
    for (const Condition &fact : all.conjuncts())
      if (!llvm::is_contained(kept, &fact))
        others.push_back(&fact);
    if (!suffice())
      return false;
    // The long ones go first.
    llvm::sort(others, [](const Condition *a, const Condition *b) {
      return std::pair(a->size(), a) > std::pair(b->size(), b);
    });
    for (const Condition *&fact : others)
      if (const Condition *dropped = std::exchange(fact, nullptr); !suffice())
        fact = dropped;
    for (const Condition *fact : others) {
      if (fact) {
        kept.push_back(fact);
        open.emplace_back(t.from, fact);
      }
    }
    return !budget.exhausted();
  }

  const System &system;
  const Invariant &invariant;
  Budget &budget;
  Graph graph;
  std::vector<std::vector<const Condition *>> needed;
  llvm::SmallVector<std::pair<unsigned, const Condition *>> open;
};

} // namespace

/// The states that a depth-first search comes back to, but for those inside a
/// product.
static std::vector<bool> findLoopHeads(const Problem &problem) {
  enum class Visit : uint8_t { Never, Open, Done };
  const Graph &graph = problem.graph;
  std::vector<bool> isHead(graph.numNodes());
  std::vector<Visit> visits(graph.numNodes());
  llvm::SmallVector<std::pair<unsigned, llvm::ArrayRef<unsigned>>> path;
  auto enter = [&](unsigned state) {
    visits[state] = Visit::Open;
    path.emplace_back(state, graph.outgoing(state));
  };
  for (enter(problem.system.start); !path.empty();) {
    if (path.back().second.empty()) {
      visits[path.pop_back_val().first] = Visit::Done;
      continue;
    }
    const Transition &t =
        problem.system.transitions[path.back().second.consume_front()];
    if (visits[t.to] == Visit::Never)
      enter(t.to);
    else if (visits[t.to] == Visit::Open && !(t.multiplies && t.from == t.to))
      isHead[t.to] = true;
  }
  return isHead;
}

/// Empty if it speaks of a counter that the source has not.
static std::string textOf(Condition fact, std::vector<Congruence> remainders,
                          const System &system) {
  unsigned dimension = system.dimension();
  // `(2 * x + y + 1) % 3 == 0` reads better as `(x - y) % 3 == 1`.
  if (std::optional<unsigned> variable = fact.expr().asVariable();
      fact.kind() == Condition::Kind::Zero && variable >= dimension) {
    auto &[expr, modulus] = remainders[*variable - dimension];
    Vector::Entries small;
    Integer below = (modulus - 1) / 2;
    for (const auto &[counter, factor] : expr.terms)
      small.push_back({counter, (factor + below) % modulus - below});
    expr.terms = Vector(std::move(small));
    if (!expr.isConstant() && expr.terms.front().value.sign() < 0)
      expr = -expr;
    fact = Condition::zero(fact.expr() -
                           -std::exchange(expr.constant, 0) % modulus);
  }
  std::string text;
  llvm::raw_string_ostream os(text);
  bool isForeign = false;
  auto printCounter = [&](unsigned counter) {
    isForeign |= system.counters[counter].isHelper;
    os << system.counters[counter].name;
  };
  fact.print(os, [&](unsigned variable) {
    if (variable < dimension)
      return printCounter(variable);
    const auto &[expr, modulus] = remainders[variable - dimension];
    bool isAlone = fact.isAtom() && fact.expr().terms.size() == 1;
    os << (isAlone ? "" : "(") << (expr.asVariable() ? "" : "(");
    expr.print(os, printCounter);
    os << (expr.asVariable() ? "" : ")") << " % " << modulus
       << (isAlone ? "" : ")");
  });
  return isForeign ? "" : text;
}

std::optional<std::vector<LoopInvariant>>
cprog::explainLoops(const Problem &problem, const System &system,
                    const Invariant &facts, Budget &budget) {
  constexpr size_t longest = 100;
  if (llvm::any_of(facts.byState, [](const Condition &all) {
        return llvm::any_of(all.conjuncts(), [](const Condition &fact) {
          return fact.size() > longest;
        });
      }))
    return std::nullopt;
  Essentials essentials(system, facts, budget);
  if (!essentials.find())
    return std::nullopt;
  std::vector<LoopInvariant> loops;
  for (auto [state, isHead] : llvm::enumerate(findLoopHeads(problem))) {
    if (!isHead)
      continue;
    Condition needed = essentials.at(state);
    LoopInvariant loop{system.states[state].place,
                       static_cast<unsigned>(state)};
    for (const Condition &fact : needed.conjuncts())
      if (std::string text = textOf(fact, facts.remainders, system);
          !text.empty())
        loop.facts.push_back(std::move(text));
    if (!loop.facts.empty())
      loops.push_back(std::move(loop));
  }
  return loops;
}
