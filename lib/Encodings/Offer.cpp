#include "Offer.h"
#include "Query.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

using Kind = Formula::Kind;

Polynomial Quotients::of(const Polynomial &dividend, const Integer &divisor) {
  if (dividend.isConstant())
    return dividend.constant() / divisor;
  if (divisor == 1)
    return dividend;
  return table.addParameter(
      {Move::Parameter::Kind::Quotient, dividend, divisor});
}

Formula Quotients::definitionsFor(llvm::SmallVector<unsigned> variables) const {
  std::vector<Formula> parts;
  for (unsigned variable = table.variables(); variable-- > table.dimension;) {
    if (!llvm::is_contained(variables, variable))
      continue;
    const Move::Parameter &quotient =
        table.parameters[variable - table.dimension];
    parts.push_back(isQuotient(Polynomial::variable(variable), quotient.of,
                               quotient.divisor));
    llvm::append_range(variables, quotient.of.variables());
  }
  return Formula::all(std::move(parts));
}

std::string Quotients::nameOf(unsigned variable,
                              llvm::ArrayRef<std::string> names) const {
  if (!table.isParameter(variable))
    return names[variable];
  const Move::Parameter &quotient =
      table.parameters[variable - table.dimension];
  std::string dividend =
      textOf(quotient.of, [&](unsigned read) { return nameOf(read, names); });
  if (quotient.of.terms().size() > 1)
    dividend = "(" + dividend + ")";
  return "(" + dividend + " / " + quotient.divisor.str() + ")";
}

/// It is so if it is at 0, and so are its differences, as for `(n^2 + n) / 2`.
static bool isAlwaysInteger(const Polynomial &value, Budget &budget) {
  if (value.denominator() == 1 || value.degree() <= 1 || !budget.spend())
    return value.denominator() == 1 && !budget.exhausted();
  unsigned variable = value.terms()[0].monomial[0];
  Polynomial next = Polynomial::variable(variable) + 1;
  return isAlwaysInteger(value.substitute(variable, 0, budget), budget) &&
         isAlwaysInteger(value.substitute(variable, next, budget) - value,
                         budget);
}

/// The value of the variable at which the polynomial is 0, if that is one
/// polynomial with integer values.
static std::optional<Polynomial> rootOf(const Polynomial &polynomial,
                                        unsigned variable, Budget &budget) {
  Budget share(budget, unitsPerMillisecond);
  std::vector<Polynomial> by = polynomial.coefficientsOf(variable);
  std::optional<Polynomial> root =
      by.size() == 2 ? (-by[0]).dividedBy(by[1], share) : std::nullopt;
  return root && isAlwaysInteger(*root, share) ? root : std::nullopt;
}

static bool solveWithDivisor(Elimination &system, Budget &budget) {
  for (const Formula &part : system.formula.conjuncts()) {
    if (part.kind() != Kind::Zero)
      continue;
    for (unsigned variable : part.variables()) {
      if (!isOpen(variable) || part.polynomial().slopeIn(variable).isZero())
        continue;
      if (auto root = rootOf(part.polynomial(), variable, budget)) {
        system.replace(variable, std::move(*root), budget);
        return true;
      }
    }
  }
  return false;
}

void encodings::solveParameters(Elimination &system, Budget &budget) {
  do
    system.solveEquations(isOpen, budget);
  while (!budget.exhausted() && solveWithDivisor(system, budget));
  system.formula = sharpened(system.formula);
}

template <typename Term>
static llvm::SmallVector<unsigned> parametersOf(const Term &term) {
  llvm::SmallVector<unsigned> variables = term.variables();
  llvm::erase_if(variables, std::not_fn(isOpen));
  return variables;
}

namespace {

/// Gives one parameter after the other a value at which a bound on it is tight.
class Chooser {
public:
  Chooser(const Offer &offer, Quotients &quotients, Budget &budget)
      : terms(offer.terms.size()), quotients(quotients), budget(budget) {
    Elimination system(offer.guard);
    system.dependents = offer.terms;
    llvm::append_range(system.dependents, offer.hints);
    choose(std::move(system));
  }

  std::vector<Offer> chosen;

private:
  /// The cost of candidates that may miss the right value.
  static constexpr size_t guessing = 1000;

  /// Values for a parameter.
  struct Candidates {
    unsigned variable = 0;
    /// The lowest goes first.
    size_t cost = SIZE_MAX;
    /// Each is `factor * variable + rest`, and to be as small as it can without
    /// being negative.
    std::vector<Polynomial> bounds;
    std::vector<Polynomial> values;
  };

  /// A quotient may not read another parameter.
  static bool canBeTight(const Polynomial &bound, unsigned variable) {
    Integer slope = bound.slopeIn(variable);
    return abs(slope) == 1 ||
           (!slope.isZero() && parametersOf(bound).size() == 1);
  }

  Polynomial tightValue(const Polynomial &bound, unsigned variable) {
    Integer slope = bound.slopeIn(variable);
    Polynomial rest = bound - Polynomial::variable(variable) * slope;
    return slope.sign() < 0 ? quotients.of(rest, -slope)
                            : quotients.of(slope - 1 - rest, slope);
  }

  void addGuesses(Candidates &candidates, const Elimination &system) {
    unsigned variable = candidates.variable;
    auto add = [&](std::optional<Polynomial> value) {
      if (value && !llvm::is_contained(candidates.values, *value))
        candidates.values.push_back(std::move(*value));
    };
    for (const Polynomial &hint :
         llvm::ArrayRef(system.dependents).drop_front(terms))
      if (hint.reads(variable))
        add(rootOf(hint, variable, budget));
    for (const Formula &part : system.formula.conjuncts())
      if (part.reads(variable) && !canBeTight(part.polynomial(), variable))
        add(rootOf(part.polynomial(), variable, budget));
    add(0);
    for (unsigned given = 0; given < quotients.table.dimension; ++given)
      if (system.formula.reads(given))
        add(Polynomial::variable(given));
  }

  /// The formula has only bounds on its parameters.
  static Candidates boundsOn(unsigned variable, const Formula &formula) {
    std::array<std::vector<Polynomial>, 2> sides;
    auto &[lower, upper] = sides;
    bool isSimple = true;
    for (const Formula &part : formula.conjuncts()) {
      if (!part.reads(variable))
        continue;
      const Polynomial &bound = part.polynomial();
      if (!canBeTight(bound, variable)) {
        isSimple = false;
        continue;
      }
      sides[bound.slopeIn(variable).sign() < 0].push_back(bound);
      if (part.kind() == Kind::Zero)
        sides[bound.slopeIn(variable).sign() > 0].push_back(-bound);
    }
    // Two bounds may leave room for a single value.
    for (const Polynomial &low : lower)
      for (const Polynomial &high : upper)
        if (Polynomial room = low + high;
            room.isConstant() && room.constant() < low.slopeIn(variable))
          return {variable, 0, {high}};
    if (!isSimple) {
      llvm::append_range(upper, lower);
      return {variable, guessing + upper.size(), std::move(upper)};
    }
    bool takesUpper =
        lower.empty() || (!upper.empty() && upper.size() < lower.size());
    return {variable, sides[takesUpper].size(), std::move(sides[takesUpper])};
  }

  void finish(Elimination system) {
    static const Polynomial zero;
    system.dependents.resize(terms);
    for (Polynomial &term : system.dependents)
      term = term.substitute(
          [](unsigned variable) { return isOpen(variable) ? &zero : nullptr; },
          budget);
    if (!budget.exhausted() && llvm::none_of(chosen, [&](const Offer &earlier) {
          return earlier.guard == system.formula;
        }))
      chosen.push_back(
          {std::move(system.formula), std::move(system.dependents)});
  }

  void choose(Elimination system) {
    constexpr size_t mostChosen = 32;
    if (chosen.size() == mostChosen ||
        !budget.spend(8 * system.dependents.size()))
      return;
    system.solveAllEquations(isOpen, budget);
    solveParameters(system, budget);
    if (system.formula.isFalse() || budget.exhausted())
      return;
    for (const Formula &part : system.formula.conjuncts())
      if (!part.isBound() && !parametersOf(part).empty())
        return split(system, part);
    Candidates best;
    for (unsigned variable : parametersOf(system.formula))
      if (Candidates next = boundsOn(variable, system.formula);
          next.cost < best.cost)
        best = std::move(next);
    if (best.cost == SIZE_MAX)
      return finish(std::move(system));
    if (best.cost >= guessing)
      addGuesses(best, system);
    for (const Polynomial &bound : best.bounds)
      best.values.push_back(tightValue(bound, best.variable));
    for (Polynomial &value : best.values) {
      Elimination next = system;
      next.replace(best.variable, std::move(value), budget);
      choose(std::move(next));
    }
  }

  void split(const Elimination &system, const Formula &open) {
    std::vector<Formula> rest = system.formula.conjuncts();
    llvm::erase(rest, open);
    for (const Formula &option : open.cases()) {
      Elimination next = system;
      next.formula = Formula::all(rest) && option;
      choose(std::move(next));
    }
  }

  size_t terms;
  Quotients &quotients;
  Budget &budget;
};

} // namespace

std::vector<Offer> encodings::chooseParameters(const Offer &offer,
                                               Quotients &quotients,
                                               Budget &budget) {
  return Chooser(offer, quotients, budget).chosen;
}
