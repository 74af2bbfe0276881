#include "PolynomialSystem.h"

#include "llvm/Support/raw_ostream.h"

#include <cmath>
#include <set>

using namespace cprog;

PolynomialSolver::PolynomialSolver(Polynomials &polynomials, Condition given)
    : polynomials(polynomials), condition(std::move(given)),
      bounds(boundsIn(condition, polynomials.size())) {
  std::set<unsigned> all, inProducts;
  condition.forEachVariable([&](unsigned monomial) {
    const Polynomials::Monomial &factors = polynomials.factors(monomial);
    all.insert(factors.begin(), factors.end());
    if (factors.size() > 1)
      inProducts.insert(factors.begin(), factors.end());
  });
  variables.assign(all.begin(), all.end());
  nonlinear.assign(inProducts.begin(), inProducts.end());
  Box whole;
  for (unsigned variable : nonlinear)
    whole.ranges.push_back(bounds[variable]);
  push(std::move(whole));
}

Outcome PolynomialSolver::hasSolutionModulo(int64_t modulus,
                                            Budget &budget) const {
  std::set<unsigned> inEquations;
  condition.forEachAtom([&](const Condition &atom) {
    for (const auto &[monomial, factor] : atom.expr().terms)
      if (atom.kind() == Condition::Kind::Zero && !divides(modulus, factor))
        for (unsigned variable : polynomials.factors(monomial))
          inEquations.insert(variable);
  });
  Values values(polynomials.size());
  while (true) {
    bool holds = condition.holdsGiven([&](const Condition &atom) {
      budget.spend(8 * atom.expr().terms.size());
      return atom.kind() != Condition::Kind::Zero ||
             divides(modulus, polynomials.evaluate(atom.expr(), values));
    });
    if (holds)
      return Outcome::Yes;
    if (budget.exhausted())
      return Outcome::Unknown;
    if (llvm::none_of(inEquations, [&](unsigned variable) {
          values[variable] = (values[variable] + 1) % modulus;
          return !values[variable].isZero();
        }))
      return Outcome::No;
  }
}

Interval PolynomialSolver::rangeOf(const LinearExpr &polynomial) const {
  Interval total = Interval::point(polynomial.constant);
  for (const auto &[monomial, factor] : polynomial.terms) {
    const Polynomials::Monomial &factors = polynomials.factors(monomial);
    Interval product = bounds[factors[0]];
    for (unsigned variable : llvm::drop_begin(factors))
      product = product * bounds[variable];
    total.addMultiple(factor, product);
  }
  return total;
}

bool PolynomialSolver::mayHold(const Box &box, Budget &budget) {
  for (auto [variable, range] : llvm::zip(nonlinear, box.ranges))
    bounds[variable] = range;
  return condition.holdsGiven([&](const Condition &atom) {
    budget.spend(24 * atom.expr().terms.size() * (1 + box.scale / 16));
    return rangeOf(atom.expr()).admits(atom);
  });
}

/// On an unbounded box the terms of a polynomial cancel to nothing useful.
/// Measured from the box's corner, they often all have one sign.
bool PolynomialSolver::mayHoldFarOut(const Box &box, Budget &budget) {
  Condition shifted = condition;
  for (auto [variable, range] : llvm::zip(nonlinear, box.ranges)) {
    Integer corner = range.clamp(0);
    bounds[variable].addMultiple(-1, Interval::point(corner));
    constexpr size_t mostTerms = 500;
    if (shifted.size() > mostTerms || !budget.spend(200 * shifted.size()))
      return true;
    shifted = shifted.mapExprs([&](const LinearExpr &polynomial) {
      return polynomials.substitute(polynomial, variable,
                                    LinearExpr::variable(variable) + corner);
    });
  }
  return shifted.holdsGiven(
      [&](const Condition &atom) { return rangeOf(atom.expr()).admits(atom); });
}

/// Hands the box at hand to the linear solver once it fixes enough variables.
std::optional<Solution> PolynomialSolver::solveIfLinear(Budget &budget) {
  auto isOpen = [&](unsigned variable) { return !bounds[variable].isPoint(); };
  bool isLinear = true;
  condition.forEachVariable([&](unsigned monomial) {
    isLinear &= llvm::count_if(polynomials.factors(monomial), isOpen) <= 1;
  });
  if (!isLinear)
    return std::nullopt;
  auto position = [&](unsigned variable) {
    return LinearExpr::variable(llvm::lower_bound(variables, variable) -
                                variables.begin());
  };
  std::vector<Condition> parts = {
      condition.mapExprs([&](const LinearExpr &sum) {
        LinearExpr linear = sum.constant;
        for (auto [monomial, factor] : sum.terms) {
          LinearExpr open = 1;
          for (unsigned variable : polynomials.factors(monomial)) {
            if (isOpen(variable))
              open = position(variable);
            else
              factor *= *bounds[variable].low;
          }
          linear.addMultiple(factor, open);
        }
        return linear;
      })};
  for (unsigned variable : nonlinear)
    parts.push_back(bounds[variable].holding(position(variable)));
  Solution solution = solveCondition(Condition::all(std::move(parts)),
                                     variables.size(), budget);
  if (!solution.exists())
    return solution;
  Values values(polynomials.size());
  for (auto [variable, value] : llvm::zip(variables, solution.values))
    values[variable] = value;
  return Solution{Outcome::Yes, std::move(values)};
}

void PolynomialSolver::push(Box box) {
  box.serial = serial++;
  box.scale = 0;
  for (const Interval &range : box.ranges)
    box.scale = std::max(box.scale, range.clamp(0).bits());
  boxes.push(std::move(box));
}

void PolynomialSolver::split(Box box) {
  // First by sign, then by magnitude with the smallest first, then in halves.
  auto urgency = [&](const Interval &range) -> std::pair<int, Integer> {
    if (range.isPoint())
      return {0, 0};
    Integer nearest = abs(range.clamp(0));
    if (range.contains(Interval{-1, 1}))
      return {4, 0};
    if (range.isBounded() && *range.high - *range.low <= nearest + 1)
      return {nearest.bits() + 2 < box.scale ? 3 : 1, *range.high - *range.low};
    return {2, -nearest};
  };
  auto chosen = llvm::max_element(
      box.ranges, [&](auto &a, auto &b) { return urgency(a) < urgency(b); });
  Interval range = *chosen;
  Integer nearest = range.clamp(0), cut = -1;
  bool isPositive = range.low && range.low->sign() >= 0;
  if (int kind = urgency(range).first; kind == 2)
    cut = isPositive ? nearest * 2 : nearest * 2 - 1;
  else if (kind != 4)
    cut = (*range.low + *range.high) / 2;
  std::array<Interval, 2> halves = {{{cut + 1, range.high}, {range.low, cut}}};
  *chosen = halves[isPositive ? 0 : 1];
  push(box);
  *chosen = halves[isPositive ? 1 : 0];
  push(std::move(box));
}

Solution PolynomialSolver::searchBoxes(Budget &budget) {
  constexpr uint64_t largestScale = 4096;
  while (!boxes.empty()) {
    if (!budget.spend(32))
      return {};
    Box box = boxes.top();
    boxes.pop();
    if (!mayHold(box, budget))
      continue;
    std::optional<Solution> solution = solveIfLinear(budget);
    if (solution && solution->exists())
      return *solution;
    if (solution && solution->outcome == Outcome::Unknown) {
      boxes.push(std::move(box));
      return {};
    }
    if (solution ||
        (!llvm::all_of(box.ranges, std::mem_fn(&Interval::isBounded)) &&
         !mayHoldFarOut(box, budget)))
      continue;
    if (box.scale > largestScale ||
        boxes.size() * (64 + 64 * nonlinear.size()) > engineBytes / 4)
      lostBoxes = true;
    else
      split(std::move(box));
  }
  return {lostBoxes ? Outcome::Unknown : Outcome::No};
}

Solution PolynomialSolver::advance(Budget &budget) {
  static constexpr std::array moduli = {2,  3,  4,  5,  7,  8,  9,  11, 13, 16,
                                        17, 19, 23, 25, 27, 29, 31, 32, 37, 64};
  constexpr unsigned moduliPerRound = 7, firstRoundWithZ3 = 11,
                     lastDoubling = 24;
  uint64_t units = unitsPerMillisecond << std::min(round++, lastDoubling);
  Budget forBoxes(budget, nonlinear.empty() ? 64 * units : units);
  if (Solution solution = searchBoxes(forBoxes);
      solution.outcome != Outcome::Unknown || nonlinear.empty())
    return solution;
  for (unsigned i = 0; i < moduliPerRound && nextModulus < moduli.size(); ++i) {
    Budget forModulus(budget, 20 * unitsPerMillisecond);
    if (int64_t next = moduli[nextModulus++];
        hasSolutionModulo(next, forModulus) == Outcome::No) {
      refutingModulus = next;
      return {Outcome::No};
    }
  }
  if (round < firstRoundWithZ3)
    return {};
  if (!query) {
    std::string script;
    llvm::raw_string_ostream os(script);
    writePolynomialQuery(polynomials, condition, os);
    query = std::make_unique<Z3Query>(script, Z3Query::Logic::Polynomial);
  }
  Outcome outcome = query->advance(budget);
  return {outcome, outcome == Outcome::Yes ? query->values(polynomials.size())
                                           : Values()};
}
