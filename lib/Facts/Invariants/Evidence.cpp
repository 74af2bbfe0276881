// What polynomial invariants show to a solver, and to people.

#include "Houdini.h"

#include "cprog/Facts/Essentials.h"
#include "cprog/Facts/Invariants.h"
#include "cprog/Math/PolynomialProgram.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

Invariants Invariants::essentials(Budget &budget) const {
  std::vector<std::vector<size_t>> costs;
  for (const std::vector<Formula> &facts : byState) {
    costs.emplace_back();
    for (const Formula &fact : facts)
      costs.back().push_back(fact.size() * fact.degree() *
                             (fact.isAtom() ? 1 : 8));
  }
  Essentials essentials(outline->graph, std::move(costs));
  auto pick = [&](unsigned state, llvm::ArrayRef<unsigned> numbers) {
    std::vector<Formula> facts;
    for (unsigned number : numbers)
      facts.push_back(byState[state][number]);
    return facts;
  };
  auto proves = [&](unsigned edge, llvm::ArrayRef<unsigned> facts,
                    std::optional<unsigned> claim) {
    const Move &move = outline->moves[edge];
    // All of them together are known to.
    return facts.size() == byState[move.from].size() ||
           findEscape(move, pick(move.from, facts),
                      claim ? byState[move.to][*claim]
                            : Formula::constant(false),
                      budget)
               .isImpossible();
  };
  Invariants fewer = *this;
  if (excludesEnd &&
      essentials.find(outline->graph.incoming(outline->end), proves))
    for (auto [state, needed] : llvm::enumerate(essentials.needed))
      fewer.byState[state] = pick(state, needed);
  return fewer;
}

StatedInvariant Invariants::statedFor(const System &system) const {
  std::vector<std::string> ghosts, symbols = counterSymbols(system, "now");
  while (symbols.size() < outline->dimension) {
    ghosts.push_back("ghost " + std::to_string(ghosts.size()));
    symbols.push_back(smtSymbol("now", ghosts.back()));
  }
  std::vector<std::string> terms(byState.size());
  std::vector<Predicate> predicates(terms.size());
  for (auto [state, term, predicate] : llvm::enumerate(terms, predicates)) {
    Formula facts = state == outline->end && excludesEnd
                        ? Formula::constant(false)
                        : Formula::all(byState[state]);
    llvm::raw_string_ostream os(term);
    SmtWriter(os, symbols) << facts;
    predicate.condition = predicate.spell(facts, outline->dimension);
  }
  StatedInvariant stated = stateOnOutline(
      *outline, system, ghosts, std::move(terms), std::move(predicates));
  if (knowsPowers) {
    stated.reduction = "that a counter which is only multiplied and divided by "
                       "one number stays a power of it; and " +
                       stated.reduction;
    stated.isBypassed.clear();
  }
  return stated;
}

/// Rewrites each equation by the others, where that makes it shorter.
static Formula shortened(std::vector<Formula> facts, Budget &budget) {
  for (Formula &fact : facts) {
    for (const Formula &equation : facts) {
      if (&equation == &fact || equation.kind() != Formula::Kind::Zero)
        continue;
      for (unsigned variable : equation.variables()) {
        if (equation.polynomial().slopeIn(variable).isZero() ||
            fact.kind() != Formula::Kind::Zero)
          continue;
        Formula other = fact.substitute(
            variable, equation.polynomial().solvedFor(variable), budget);
        if (other.size() < fact.size())
          fact = std::move(other);
      }
    }
  }
  return Formula::all(std::move(facts));
}

/// On a larger outline the search outlasts the verdict, and what it finds is
/// seldom short enough to show.
static bool isWorthSecondProof(const Problem &problem, Budget &budget) {
  constexpr size_t mostArguments = 100;
  const Outlined *fact = problem.await<Outlined>(budget);
  return fact && fact->outline &&
         fact->outline->dimension * fact->outline->moves.size() <=
             mostArguments;
}

std::vector<LoopInvariant> cprog::explainByInvariants(const Problem &problem,
                                                      Budget &budget) {
  const Invariants *all = problem.poll<Invariants>();
  if (!all && isWorthSecondProof(problem, budget))
    all = problem.await<Invariants>(budget);
  if (!all || !all->excludesEnd)
    return {};
  Invariants needed = all->essentials(budget);
  std::vector<Formula> definitions;
  for (auto [k, quotient] : llvm::enumerate(needed.quotients))
    definitions.push_back(
        isQuotient(Polynomial::variable(problem.system.dimension() + k),
                   quotient.of, quotient.divisor));
  Formula defined = Formula::all(std::move(definitions));
  std::vector<LoopInvariant> loops = describeLoops(
      *needed.outline, problem.system, needed.quotients, [&](unsigned state) {
        return withoutRedundancy(shortened(needed.byState[state], budget),
                                 defined, budget);
      });
  return budget.exhausted() ? std::vector<LoopInvariant>() : loops;
}
