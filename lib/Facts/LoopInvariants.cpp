#include "cprog/Facts/LoopInvariants.h"

#include "cprog/Facts/Essentials.h"
#include "cprog/Math/IntegerProgram.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

namespace {

/// Picks the facts of a linear invariant that its proof needs.
class NeededFacts {
public:
  NeededFacts(const System &system, const Invariant &invariant, Budget &budget)
      : system(system), invariant(invariant), budget(budget),
        graph(system.graph()) {}

  bool find() {
    std::vector<std::vector<size_t>> costs;
    for (const Condition &all : invariant.byState)
      llvm::transform(all.conjuncts(), std::back_inserter(costs.emplace_back()),
                      std::mem_fn(&Condition::size));
    // Unless the end is a sink, a step that goes nowhere stands for the target.
    std::vector<unsigned> goals = graph.incoming(system.end);
    if (system.start == system.end || !graph.outgoing(system.end).empty())
      goals = {graph.addEdge(system.end, graph.addNode())};
    Essentials essentials(graph, std::move(costs));
    bool isProved = essentials.find(goals, [&](unsigned edge, auto facts,
                                               auto claim) {
      Transition stay{system.end, system.end};
      const Transition &t =
          edge < system.transitions.size() ? system.transitions[edge] : stay;
      return excludes(t, facts, claim ? !factAt(t.to, *claim) : system.target);
    });
    needed = std::move(essentials.needed);
    return isProved && !budget.exhausted();
  }

  /// Without the alternatives that the rest makes idle.
  Condition at(unsigned state) {
    std::vector<Condition> facts;
    for (unsigned fact : needed[state])
      facts.push_back(factAt(state, fact));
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
  const Condition &factAt(unsigned state, unsigned number) const {
    return invariant.byState[state].conjuncts()[number];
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

  /// Whether the facts keep the transition from leading to `bad`.
  bool excludes(const Transition &t, llvm::ArrayRef<unsigned> facts,
                const Condition &bad) {
    auto [guard, update] = InputsAt{system.dimension()}.place(t.step, t.inputs);
    unsigned variables = system.dimension() + t.inputs.size();
    std::vector<Condition> parts = {guard, spell(bad, update, variables)};
    for (unsigned fact : facts)
      if (budget.spend(16 * factAt(t.from, fact).size()))
        parts.push_back(spell(factAt(t.from, fact), {}, variables));
    return !budget.exhausted() &&
           solveLinear(Condition::all(std::move(parts)), variables, budget)
               .isImpossible();
  }

  const System &system;
  const Invariant &invariant;
  Budget &budget;
  Graph graph;
  std::vector<std::vector<unsigned>> needed;
};

} // namespace

/// The states that a depth-first search comes back to, but for those inside a
/// product.
static std::vector<bool> findLoopHeads(const Problem &problem) {
  std::vector<bool> isHead(problem.graph.numNodes());
  problem.graph.postOrder(problem.system.start, [&](unsigned edge) {
    const Transition &t = problem.system.transitions[edge];
    if (!t.multiplies || t.from != t.to)
      isHead[t.to] = true;
  });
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
  NeededFacts essentials(system, facts, budget);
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
