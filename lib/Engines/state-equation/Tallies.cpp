// With a counter for the firings of each rule, the state equation and its
// lemmas are an inductive invariant.

#include "Tallies.h"

#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

/// What holds on every run, in the variables of the equation.
static std::vector<Condition> factsOf(const StateEquation &equation,
                                      const Net &net) {
  std::vector<Condition> facts = equation.lemmas;
  std::vector<Vector::Entries> resets(net.numPlaces());
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    unsigned count = equation.countOf(index);
    facts.push_back(Condition::nonNegative(LinearExpr::variable(count)));
    for (const Net::Arc &arc : rule.arcs)
      if (arc.resets)
        resets[arc.place].push_back({count, 1});
  }
  for (auto [place, sum] : llvm::enumerate(equation.tokens)) {
    LinearExpr tokens = LinearExpr::variable(place);
    facts.push_back(Condition::nonNegative(tokens));
    facts.push_back(Condition::zero(sum - tokens));
    if (resets[place].empty())
      continue;
    LinearExpr loss = LinearExpr::variable(equation.lossOf(place));
    facts.push_back(Condition::nonNegative(loss));
    facts.push_back(Condition::nonNegative(-loss) ||
                    Condition::nonNegative({Vector(resets[place]), -1}));
  }
  return facts;
}

static Certificate formulaOf(const StateEquation &equation, const Net &net,
                             const System &system) {
  Certificate certificate{"formula",
                          "that the runs of the lemma's steps satisfy the "
                          "state equation, and what the script adds to it"};
  llvm::raw_string_ostream os(certificate.script);
  SmtWriter smt(os, counterSymbols(system, "end"));
  smt << "; How often each transition fires.\n(set-logic QF_LIA)\n";
  smt.declare(0, equation.lossOf(net.numPlaces()));
  for (const Condition &fact : factsOf(equation, net))
    smt << "(assert " << fact << ")\n";
  smt << "(assert " << net.target << ")\n(check-sat)\n";
  return certificate;
}

static StatedInvariant invariantOf(const StateEquation &equation,
                                   const Net &net, const System &system) {
  auto tallied = std::make_shared<System>(system);
  Update start;
  // From the variables of the equation to the counters.
  std::map<unsigned, LinearExpr> images;
  auto tallyFor = [&](unsigned variable, const std::string &name) {
    auto [entry, isNew] = images.try_emplace(
        variable, LinearExpr::variable(tallied->dimension()));
    if (isNew)
      start.set(tallied->addCounter(name), 0);
    return entry->second;
  };
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    LinearExpr count =
        tallyFor(equation.countOf(index), "fired " + std::to_string(index));
    if (!rule.transition) {
      unsigned place = rule.arcs[0].place;
      start.set(*count.asVariable(),
                LinearExpr::variable(place) - net.initial[place]);
      continue;
    }
    Update &update = tallied->transitions[*rule.transition].step.update;
    update.set(*count.asVariable(), count + 1);
    for (const Net::Arc &arc : rule.arcs) {
      if (!arc.resets)
        continue;
      LinearExpr loss = tallyFor(equation.lossOf(arc.place),
                                 "lost " + std::to_string(arc.place));
      update.set(*loss.asVariable(), loss + LinearExpr::variable(arc.place));
    }
  }
  Condition facts = Condition::all(factsOf(equation, net));
  Invariant invariant(*tallied);
  for (auto [state, known] : llvm::enumerate(invariant.byState)) {
    for (auto [k, other] : llvm::enumerate(net.states))
      images[net.numCounters() + k] = other == state ? 1 : 0;
    known = state == system.end && net.endsInExits
                ? !system.target
                : facts.mapExprs([&](const LinearExpr &expr) {
                    return expr.substitute([&](unsigned variable) {
                      auto image = images.find(variable);
                      return image == images.end() ? nullptr : &image->second;
                    });
                  });
  }
  StatedInvariant stated = invariant.statedFor(*tallied);
  stated.owner = std::move(tallied);
  stated.talliesAtStart = std::move(start);
  stated.reduction = "that tallies change no run";
  return stated;
}

Finding
cprog::refutationBy(const std::shared_ptr<const StateEquation> &equation,
                    const Net &net, const System &system) {
  Finding finding = Finding::unsatisfiable(
      [equation, &net, &system] { return formulaOf(*equation, net, system); });
  // A tally cannot tell the cases of a guard apart.
  llvm::DenseSet<unsigned> seen;
  if (llvm::all_of(net.rules, [&](const Net::Rule &rule) {
        return !rule.transition || seen.insert(*rule.transition).second;
      }))
    finding.invariant = [equation, &net, &system] {
      return invariantOf(*equation, net, system);
    };
  return finding;
}
