#include "cprog/Smt/PolynomialSolver.h"

#include "FiniteCases.h"

#include "cprog/Math/PolynomialProgram.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/raw_ostream.h"

#include <set>

using namespace cprog;

void cprog::writePolynomialQuery(const Formula &formula,
                                 llvm::raw_ostream &os) {
  SmtWriter smt(os);
  for (unsigned variable : formula.variables())
    smt.declare(variable, variable + 1);
  smt << "(assert " << formula << ")\n";
}

PolynomialSolver::PolynomialSolver(Formula given, unsigned numVariables)
    : formula(std::move(given)),
      bounds(boundsIn(formula.linearPart(), numVariables)) {
  llvm::append_range(variables, formula.variables());
  llvm::append_range(nonlinear, formula.factors());
  llvm::sort(nonlinear);
  for (const Formula &part : formula.conjuncts())
    if ((!part).holdsGiven([&](const Formula &atom) {
          return rangeOf(atom.polynomial()).admits(atom.kind());
        }))
      tests.push_back(part);
  llvm::stable_sort(tests, [](const Formula &a, const Formula &b) {
    return a.degree() < b.degree();
  });
  Box whole;
  for (unsigned variable : nonlinear)
    whole.ranges.push_back(bounds[variable]);
  push(std::move(whole));
}

Outcome PolynomialSolver::hasSolutionModulo(int64_t modulus,
                                            Budget &budget) const {
  std::set<unsigned> inEquations;
  formula.forEachAtom([&](const Formula &atom) {
    for (const auto &[monomial, factor] : atom.polynomial().terms())
      if (atom.kind() == Formula::Kind::Zero && !divides(modulus, factor))
        inEquations.insert(monomial.begin(), monomial.end());
  });
  Values values(bounds.size());
  while (true) {
    bool holds = formula.holdsGiven([&](const Formula &atom) {
      budget.spend(2);
      if (atom.kind() != Formula::Kind::Zero)
        return true;
      budget.spend(8 * atom.polynomial().terms().size());
      return divides(modulus, atom.polynomial().numeratorAt(values));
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

Interval PolynomialSolver::rangeOf(const Polynomial &polynomial) const {
  Interval total = Interval::point(0);
  for (const auto &[monomial, factor] : polynomial.terms()) {
    if (monomial.size() == 1) {
      total.addMultiple(factor, bounds[monomial[0]]);
      continue;
    }
    Interval product = monomial.empty()
                           ? Interval::point(1)
                           : bounds[monomial[0]] * bounds[monomial[1]];
    for (size_t i = 2; i < monomial.size(); ++i)
      product = product * bounds[monomial[i]];
    total.addMultiple(factor, product);
  }
  return total;
}

bool PolynomialSolver::mayHold(const Box &box, Budget &budget) {
  for (auto [variable, range] : llvm::zip(nonlinear, box.ranges))
    bounds[variable] = range;
  return llvm::all_of(tests, [&](const Formula &test) {
    return test.holdsGiven([&](const Formula &atom) {
      budget.spend(24 * atom.polynomial().terms().size() *
                   (1 + box.scale / 16));
      return rangeOf(atom.polynomial()).admits(atom.kind());
    });
  });
}

/// On an unbounded box the terms of a polynomial cancel to nothing useful.
/// Measured from the box's corner, they often all have one sign.
bool PolynomialSolver::mayHoldFarOut(const Box &box, Budget &budget) {
  llvm::SmallDenseMap<unsigned, Polynomial> shifts;
  for (auto [variable, range] : llvm::zip(nonlinear, box.ranges)) {
    if (Integer corner = range.clamp(0); !corner.isZero()) {
      bounds[variable].addMultiple(-1, Interval::point(corner));
      shifts[variable] = Polynomial::variable(variable) + corner;
    }
  }
  Budget share(budget, 10 * unitsPerMillisecond);
  return formula.holdsGiven([&](const Formula &atom) {
    Polynomial shifted = atom.polynomial().substitute(
        [&](unsigned variable) {
          auto found = shifts.find(variable);
          return found == shifts.end() ? nullptr : &found->second;
        },
        share);
    return !share.spend(24 * shifted.terms().size()) ||
           rangeOf(shifted).admits(atom.kind());
  });
}

/// Hands the box at hand to the linear solver once it fixes enough variables.
std::optional<Solution> PolynomialSolver::solveIfLinear(Budget &budget) {
  auto isOpen = [&](unsigned variable) { return !bounds[variable].isPoint(); };
  bool isLinear = true;
  formula.forEachAtom([&](const Formula &atom) {
    for (const auto &[monomial, factor] : atom.polynomial().terms())
      isLinear &= llvm::count_if(monomial, isOpen) <= 1;
  });
  if (!isLinear)
    return std::nullopt;
  auto position = [&](unsigned variable) -> unsigned {
    return llvm::lower_bound(variables, variable) - variables.begin();
  };
  Formula linear = formula.map([&](const Polynomial &sum) {
    std::vector<Polynomial::Term> terms;
    for (const auto &[monomial, factor] : sum.terms()) {
      Polynomial::Term &term = terms.emplace_back(Monomial(), factor);
      for (unsigned variable : monomial) {
        if (isOpen(variable))
          term.monomial = {position(variable)};
        else
          term.factor *= *bounds[variable].low;
      }
    }
    return Polynomial(std::move(terms));
  });
  std::vector<Condition> parts = {linear.linearPart()};
  for (unsigned variable : nonlinear)
    parts.push_back(
        bounds[variable].holding(LinearExpr::variable(position(variable))));
  Solution solution = solveCondition(Condition::all(std::move(parts)),
                                     variables.size(), budget);
  if (!solution.exists())
    return solution;
  Values values(bounds.size());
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

Solution PolynomialSolver::tryNormalForms(Budget &budget) const {
  // Each waits until the boxes have had several times its share.
  constexpr unsigned briefRound = 4, thoroughRound = 9;
  if (nonlinear.empty() || (round != briefRound && round != thoroughRound))
    return {};
  Budget share(budget, unitsPerMillisecond << (round - 2));
  return solvePolynomials(
      formula, bounds.size(),
      round == thoroughRound ? Effort::Thorough : Effort::Brief, share);
}

void PolynomialSolver::splitIntoCases(Budget &budget) {
  Budget share(budget, 30 * unitsPerMillisecond);
  std::optional<FiniteCases> found =
      findFiniteCases(formula, bounds.size(), share);
  if (!found)
    return;
  for (Integer &value : found->values)
    if (Formula rest = lowerDegrees(
            formula.substitute(found->variable, value, share), share);
        !rest.isFalse())
      cases.emplace_back(std::move(value), std::make_unique<PolynomialSolver>(
                                               std::move(rest), bounds.size()));
  if (!share.exhausted())
    decided = found->variable;
}

Solution PolynomialSolver::advanceCases(Budget &budget) {
  for (auto entry = cases.begin(); entry != cases.end();) {
    Solution solution = entry->second->advance(budget);
    if (solution.exists()) {
      solution.values[*decided] = entry->first;
      return solution;
    }
    entry = solution.isImpossible() ? cases.erase(entry) : std::next(entry);
  }
  return {cases.empty() ? Outcome::No : Outcome::Unknown};
}

bool PolynomialSolver::gaveUp() const {
  if (decided)
    return llvm::all_of(cases,
                        [](auto &entry) { return entry.second->gaveUp(); });
  return round > 0 && boxes.empty() && query && query->gaveUp();
}

/// Tries the next moduli, up to so many in all.
bool PolynomialSolver::refuteByModuli(size_t count, Budget &budget) {
  static constexpr std::array moduli = {2,  3,  4,  5,  7,  8,  9,  11, 13, 16,
                                        17, 19, 23, 25, 27, 29, 31, 32, 37, 64};
  for (; nextModulus < std::min(count, moduli.size()); ++nextModulus) {
    Budget share(budget, 20 * unitsPerMillisecond);
    if (hasSolutionModulo(moduli[nextModulus], share) == Outcome::No) {
      refutingModulus = moduli[nextModulus];
      return true;
    }
  }
  return false;
}

Solution PolynomialSolver::advance(Budget &budget) {
  constexpr size_t moduliPerRound = 7;
  constexpr unsigned roundOfCases = 6, firstRoundWithZ3 = 11, lastDoubling = 24;
  if (round == roundOfCases && !decided && !nonlinear.empty())
    splitIntoCases(budget);
  if (decided)
    return advanceCases(budget);
  // On few variables the small moduli cost far less than a round of boxes.
  if (round == 0 && !nonlinear.empty()) {
    Budget glance(budget, unitsPerMillisecond / 2);
    if (refuteByModuli(moduliPerRound, glance))
      return {Outcome::No};
    if (glance.exhausted())
      nextModulus = 0;
  }
  uint64_t units = unitsPerMillisecond << std::min(round++, lastDoubling);
  Budget forBoxes(budget, nonlinear.empty() ? 64 * units : units);
  if (Solution solution = searchBoxes(forBoxes);
      solution.outcome != Outcome::Unknown || nonlinear.empty())
    return solution;
  if (Solution solution = tryNormalForms(budget);
      solution.outcome != Outcome::Unknown)
    return solution;
  if (refuteByModuli(round * moduliPerRound, budget))
    return {Outcome::No};
  if (round < firstRoundWithZ3)
    return {};
  if (!query) {
    std::string script;
    llvm::raw_string_ostream os(script);
    writePolynomialQuery(formula, os);
    query = std::make_unique<Z3Query>(script, Z3Query::Logic::Polynomial);
  }
  Outcome outcome = query->advance(budget);
  return {outcome,
          outcome == Outcome::Yes ? query->values(bounds.size()) : Values()};
}
