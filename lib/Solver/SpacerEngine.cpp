// Spacer errs at times, so its invariant is checked and its run is replayed.

#include "Engine.h"

#include "Smt/Z3.h"
#include "cprog/Solver/Smt.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

/// Joins the configurations that the refutation passes through.
static Finding runThrough(const Problem &problem, Z3Query &query) {
  const System &system = problem.system;
  llvm::StringMap<unsigned> states;
  for (unsigned state = 0; state < system.states.size(); ++state)
    states[stateSymbol(system, state)] = state;
  std::optional<Values> initial;
  Values values;
  unsigned state = system.start;
  std::vector<unsigned> path;
  for (auto &[symbol, next] : query.derivation()) {
    auto to = states.find(symbol);
    if (to == states.end() || next.size() != system.dimension())
      continue;
    if (!initial) {
      initial = values = next;
      continue;
    }
    for (unsigned index : problem.graph.outgoing(state)) {
      const Transition &t = system.transitions[index];
      Values after = values;
      t.step.update.apply(after);
      if (t.to == to->second && after == next && t.step.guard.holds(values)) {
        path.push_back(index);
        state = t.to;
        values = std::move(after);
        break;
      }
    }
  }
  if (!initial)
    return Finding::unknown("Spacer gave no run");
  return Finding::reachable({std::move(*initial), runAlong(path)});
}

Finding cprog::runSpacer(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  constexpr size_t mostArguments = 200'000;
  if (system.dimension() * system.transitions.size() > mostArguments)
    return Finding::unknown("the system is too large");
  // Remainders would slow Spacer down, so it is only told the linear facts.
  Invariant seed(system);
  seed.byState = problem.facts.linear;
  std::string script;
  llvm::raw_string_ostream os(script);
  writeHornClauses(system, os, seed.terms(system));
  Z3Query query(script, Z3Query::Logic::Horn);
  Outcome outcome = query.solve(budget);
  if (outcome == Outcome::No)
    return runThrough(problem, query);
  if (outcome == Outcome::Unknown)
    return Finding::unknown("Spacer gave up");
  std::vector<std::string> symbols = counterSymbols(system, "now");
  std::vector<std::string> terms = problem.facts.toInvariant(system).terms(system);
  for (auto [state, term] : llvm::enumerate(terms))
    term = "(and " + term + " " +
           query.definitionOf(stateSymbol(system, state), symbols).value_or("true") +
           ")";
  if (!confirmInvariant(system, terms, budget))
    return Finding::unknown("Spacer's invariant is not inductive");
  return Finding::unreachable(
      [&system, terms](Budget &) { return certifyInvariant(system, terms); });
}
