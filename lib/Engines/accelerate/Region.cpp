#include "Region.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace cprog;

Region Region::whole(const Outline &outline) {
  Region region{outline.start, {}, {}, outline.dimension};
  for (unsigned counter = 0; counter < outline.dimension; ++counter)
    region.values.push_back(Polynomial::variable(counter));
  return region;
}

Values Region::pointAt(llvm::ArrayRef<Integer> solution) const {
  Values point;
  for (const Polynomial &value : values)
    point.push_back(value.evaluate(solution));
  return point;
}

Values Region::argumentsOf(const Move &move,
                           llvm::ArrayRef<Integer> solution) const {
  Values arguments = pointAt(solution);
  llvm::append_range(arguments,
                     solution.slice(variables, move.parameters.size()));
  move.completeSigns(arguments);
  return arguments;
}

/// The terms that `divisor` divides, divided by it.
static Polynomial wholePart(const Polynomial &sum, const Integer &divisor) {
  std::vector<Polynomial::Term> terms;
  for (const auto &[monomial, factor] : sum.terms())
    if (!monomial.empty() && divides(divisor * sum.denominator(), factor))
      terms.push_back({monomial, factor / (divisor * sum.denominator())});
  return Polynomial(std::move(terms));
}

Polynomial cprog::estimateOf(const Polynomial &dividend, const Integer &divisor,
                             const Formula &formula) {
  for (const Formula &part : formula.conjuncts()) {
    if (part.kind() != Formula::Kind::NonNegative)
      continue;
    Polynomial rest = dividend - part.polynomial();
    Polynomial whole = wholePart(rest, divisor);
    if (!whole.isZero() && (rest - whole * divisor).isConstant())
      return whole;
  }
  return wholePart(dividend, divisor);
}

/// Adds a case for each value that a polynomial takes, or else the whole.
static void splitByValues(const Formula &guard, const Polynomial &value,
                          const Formula &known, unsigned variables,
                          std::vector<Formula> &cases, Budget &budget) {
  constexpr size_t mostValues = 3;
  Budget share(budget, 2 * unitsPerMillisecond);
  std::vector<Formula> found;
  for (Formula rest = known && guard; found.size() <= mostValues;) {
    Solution solution = solvePolynomials(rest, variables, Effort::Brief, share);
    if (solution.isImpossible())
      return llvm::append_range(cases, found);
    if (!solution.exists())
      break;
    Formula isThat = Formula::zero(value - value.evaluate(solution.values));
    found.push_back(guard && isThat);
    rest = std::move(rest) && !isThat;
  }
  cases.push_back(guard);
}

std::vector<Formula> Region::casesOf(const Move &move, const Formula &guard,
                                     Budget &budget) const {
  constexpr size_t mostCases = 32;
  std::vector<Formula> cases = guard.cubes(mostCases);
  for (auto [k, parameter] : llvm::enumerate(move.parameters)) {
    if (parameter.kind != Move::Parameter::Kind::Quotient ||
        cases.size() > mostCases)
      continue;
    Budget share(budget, unitsPerMillisecond);
    Polynomial dividend = bind(parameter.of, move, share);
    if (dividend.isConstant() || share.exhausted())
      continue;
    Polynomial offset = Polynomial::variable(variables + k) -
                        estimateOf(dividend, parameter.divisor, formula);
    for (const Formula &whole : std::exchange(cases, {}))
      splitByValues(whole, offset, formula, variables + move.parameters.size(),
                    cases, budget);
  }
  return cases;
}

/// Recombines the variables so that the values read few of them.
static void concentrate(Elimination &system, Budget &budget) {
  llvm::SmallDenseSet<unsigned> claimed;
  auto isFree = [&](unsigned variable) { return !claimed.contains(variable); };
  auto claim = [&](const Polynomial &sum) {
    if (sum.degree() == 1)
      if (std::optional<unsigned> variable =
              system.isolate(sum, isFree, budget))
        claimed.insert(*variable);
  };
  for (const Polynomial &value : system.dependents)
    if (value.variables().size() == 1)
      claim(value);
  for (const Polynomial &value : system.dependents)
    claim(value);
  for (const Polynomial &value : system.dependents)
    if (value.degree() == 2)
      for (unsigned variable : value.variables())
        if (!isFree(variable) && value.degreeIn(variable) == 1)
          claim(value.coefficientsOf(variable)[1]);
}

/// The variables of the formula that no value reads.
static llvm::SmallVector<unsigned> hiddenVariables(const Elimination &system) {
  llvm::SmallVector<unsigned> read, hidden = system.formula.variables();
  for (const Polynomial &value : system.dependents)
    value.addVariablesTo(read);
  llvm::erase_if(hidden,
                 [&](unsigned v) { return llvm::binary_search(read, v); });
  return hidden;
}

static void tidy(Elimination &system, Budget &budget) {
  normalise(system, budget);
  concentrate(system, budget);
  llvm::SmallVector<unsigned> hidden = hiddenVariables(system);
  system.project([&](unsigned v) { return llvm::is_contained(hidden, v); },
                 budget);
  system.solveAllEquations(Elimination::anyVariable, budget);
}

/// States the value of each that has only one. Returns whether any has.
static bool fixHiddenVariables(Elimination &system, unsigned variables,
                               Budget &budget) {
  llvm::SmallVector<unsigned> hidden = hiddenVariables(system);
  if (hidden.empty() || system.formula.degree() > 1)
    return false;
  Budget share(budget, unitsPerMillisecond);
  Solution sample =
      solvePolynomials(system.formula, variables, Effort::Glance, share);
  std::vector<Formula> fixed;
  for (unsigned variable : hidden) {
    if (!sample.exists())
      break;
    Formula isThat =
        Formula::zero(Polynomial::variable(variable) - sample.values[variable]);
    if (follows(isThat, system.formula, Effort::Glance, share))
      fixed.push_back(std::move(isThat));
  }
  system.formula = std::move(system.formula) && Formula::all(fixed);
  return !fixed.empty();
}

Region Region::after(const Outline &outline, const Move &move,
                     const Formula &guard, Elimination &history,
                     Budget &budget) const {
  Elimination system(formula && guard);
  system.dependents.resize(values.size());
  budget.spend(8 * (values.size() + system.formula.size()));
  for (unsigned counter : outline.live[move.to].set_bits()) {
    const Polynomial *value = move.update.find(counter);
    system.dependents[counter] =
        value ? bind(*value, move, budget) : values[counter];
  }
  unsigned total = variables + move.parameters.size();
  tidy(system, budget);
  if (fixHiddenVariables(system, total, budget))
    tidy(system, budget);
  history = system.takeHistory();
  return {move.to, std::move(system.dependents), std::move(system.formula),
          total};
}
