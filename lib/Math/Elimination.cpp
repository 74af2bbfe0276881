#include "cprog/Math/Elimination.h"

#include "cprog/Math/Interval.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using Kind = Formula::Kind;

void Elimination::replace(unsigned variable, Polynomial value, Budget &budget) {
  formula = formula.substitute(variable, value, budget);
  for (Polynomial &dependent : dependents)
    if (dependent.reads(variable))
      dependent = dependent.substitute(variable, value, budget);
  history.push_back({variable, std::move(value)});
}

/// The highest free variable that the equation has once, alone, and with the
/// factor 1 or -1.
static std::optional<unsigned> solvableIn(const Polynomial &equation,
                                          Elimination::Choice isFree) {
  for (const auto &[monomial, factor] : equation.terms())
    if (monomial.size() == 1 && abs(factor) == 1 && isFree(monomial[0]) &&
        equation.slopeIn(monomial[0]) == factor)
      return monomial[0];
  return std::nullopt;
}

void Elimination::solveEquations(Choice isFree, Budget &budget) {
  while (budget.spend(formula.conjuncts().size())) {
    // Linear equations go first, since they make nothing larger.
    const Polynomial *best = nullptr;
    std::pair<unsigned, unsigned> bestRank;
    for (const Formula &part : formula.conjuncts()) {
      if (part.kind() != Kind::Zero)
        continue;
      const Polynomial &equation = part.polynomial();
      if (std::optional<unsigned> variable = solvableIn(equation, isFree))
        if (std::pair rank(equation.degree(), *variable);
            !best || rank < bestRank)
          std::tie(best, bestRank) = std::pair(&equation, rank);
    }
    if (!best)
      return;
    unsigned variable = bestRank.second;
    replace(variable, best->solvedFor(variable), budget);
  }
}

static std::vector<Polynomial::Term> freeTerms(const Polynomial &sum,
                                               Elimination::Choice isFree) {
  std::vector<Polynomial::Term> terms;
  llvm::copy_if(sum.terms(), std::back_inserter(terms), [&](auto &term) {
    return !term.monomial.empty() && isFree(term.monomial[0]);
  });
  return terms;
}

/// Euclid's algorithm on all the factors at once.
std::optional<unsigned> Elimination::isolate(Polynomial sum, Choice isFree,
                                             Budget &budget) {
  while (!budget.exhausted()) {
    std::vector<Polynomial::Term> terms = freeTerms(sum, isFree);
    if (terms.empty())
      break;
    Polynomial::Term least = *llvm::min_element(
        terms, [](auto &a, auto &b) { return abs(a.factor) < abs(b.factor); });
    unsigned variable = least.monomial[0];
    if (terms.size() == 1)
      return variable;
    for (Polynomial::Term &term : terms)
      term.factor = term.monomial == least.monomial
                        ? 1
                        : -roundDiv(term.factor, least.factor);
    Polynomial value(std::move(terms));
    sum = sum.substitute(variable, value, budget);
    replace(variable, std::move(value), budget);
  }
  return std::nullopt;
}

void Elimination::solveAllEquations(Choice isFree, Budget &budget) {
  // With variables that must stay, two equations could undo each other's work.
  for (size_t left = formula.conjuncts().size(); !budget.exhausted(); --left) {
    solveEquations(isFree, budget);
    const Formula *open =
        llvm::find_if(formula.conjuncts(), [&](const Formula &part) {
          return part.kind() == Kind::Zero && part.degree() == 1 &&
                 freeTerms(part.polynomial(), isFree).size() > 1;
        });
    if (left == 0 || open == formula.conjuncts().end())
      return;
    isolate(open->polynomial(), isFree, budget);
  }
}

/// Fourier and Motzkin's step, which is exact for the integers if all bounds on
/// one side have the factor 1.
bool Elimination::projectOne(unsigned variable, Budget &budget) {
  std::vector<Formula> kept;
  std::array<std::vector<Polynomial>, 2> sides;
  std::array<bool, 2> isUnit = {true, true};
  budget.spend(formula.size());
  for (const Formula &part : formula.conjuncts()) {
    if (!part.reads(variable))
      continue;
    Integer slope = part.polynomial().slopeIn(variable);
    if (part.kind() != Kind::NonNegative || slope.isZero())
      return false;
    sides[slope.sign() < 0].push_back(part.polynomial());
    isUnit[slope.sign() < 0] &= abs(slope) == 1;
  }
  auto &[lower, upper] = sides;
  if ((!isUnit[0] && !isUnit[1]) ||
      lower.size() * upper.size() > lower.size() + upper.size() + 3)
    return false;
  llvm::copy_if(formula.conjuncts(), std::back_inserter(kept),
                [&](const Formula &part) { return !part.reads(variable); });
  for (const Polynomial &low : lower)
    for (const Polynomial &high : upper)
      kept.push_back(Formula::nonNegative(high * low.slopeIn(variable) -
                                          low * high.slopeIn(variable)));
  formula = Formula::all(std::move(kept));
  budget.spend(16 * formula.size());
  llvm::append_range(lower, upper);
  history.push_back({variable, {}, std::move(lower)});
  return true;
}

void Elimination::project(Choice isFree, Budget &budget) {
  for (bool isChanged = true; isChanged && !budget.exhausted();) {
    isChanged = false;
    llvm::SmallVector<unsigned> variables = formula.variables();
    for (unsigned variable : llvm::reverse(variables))
      isChanged |= isFree(variable) && projectOne(variable, budget);
  }
}

void Elimination::complete(Values &values) const {
  for (const auto &[variable, value, bounds] : llvm::reverse(history)) {
    values[variable] = value.evaluate(values);
    if (!bounds)
      continue;
    Interval range;
    for (const Polynomial &bound : *bounds)
      range.intersect(Interval{-bound.evaluate(values), std::nullopt}.dividedBy(
          bound.slopeIn(variable)));
    values[variable] = range.clamp(0);
  }
}

Elimination Elimination::takeHistory() {
  Elimination past;
  past.history = std::exchange(history, {});
  return past;
}
