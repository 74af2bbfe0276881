#include "PowerSolver.h"

#include "LargeExponents.h"

#include "cprog/Math/ImpliedBounds.h"

#include "llvm/ADT/STLExtras.h"

#include <cmath>

using namespace cprog;

PowerSolver::PowerSolver(Formula given, std::vector<Exponential> powers,
                         unsigned variables)
    : powers(std::move(powers)), variables(variables) {
  if (this->powers.empty()) {
    plain.emplace(std::move(given), variables);
    return;
  }
  std::vector<Formula> parts = {std::move(given)};
  for (const Exponential &power : this->powers)
    parts.push_back(
        Formula::nonNegative(Polynomial::variable(power.exponent)) &&
        Formula::nonNegative(Polynomial::variable(power.value) - 1));
  formula = Formula::all(std::move(parts));
}

/// The least exponent whose power is at least the value.
static int64_t exponentFor(const Integer &value, const Integer &base) {
  // The estimate must not be too high.
  double bitsPerStep = base.isSmall() ? std::log2(base.toDouble()) * 1.000001
                                      : static_cast<double>(base.bits());
  auto exponent = static_cast<int64_t>(
      value.sign() > 0 ? static_cast<double>(value.bits() - 1) / bitsPerStep
                       : 0);
  for (Integer power = pow(base, exponent); power < value; power *= base)
    ++exponent;
  return exponent;
}

/// Puts the power with the fewest exponents first.
void PowerSolver::findExponents(Budget &budget) {
  std::vector<Interval> bounds = impliedBounds(formula, budget);
  if (formula.isFalse() ||
      llvm::any_of(bounds, std::mem_fn(&Interval::isEmpty))) {
    tail = {1, 0};
    return;
  }
  for (Exponential &power : powers) {
    Interval range = bounds[power.exponent], value = bounds[power.value];
    range.intersect({exponentFor(value.low.value_or(1), power.base), {}});
    if (value.high)
      range.intersect({{}, exponentFor(*value.high + 1, power.base) - 1});
    budget.spend(value.bits() * (1 + value.bits() / 4096));
    if (!tail ||
        (range.high && (!tail->high ||
                        *range.high - *range.low < *tail->high - *tail->low))) {
      tail = range;
      std::swap(power, powers[0]);
    }
  }
}

void PowerSolver::addInstance(Budget &budget) {
  const auto &[base, exponent, value] = powers[0];
  Integer count = *tail->low;
  Assignment fixed;
  fixed.set(exponent, count);
  fixed.set(value, pow(base, count.small()));
  Budget share(budget, UINT64_MAX);
  Formula rest = fixed.pullBack(formula, share);
  if (!share.spend(200 + 4 * variables))
    return;
  *tail->low += 1;
  if (!rest.isFalse())
    instances.push_front(
        {count, PowerSolver(std::move(rest),
                            llvm::ArrayRef(powers).drop_front(), variables)});
}

std::optional<Values> PowerSolver::advanceInstances(uint64_t units,
                                                    Budget &budget) {
  constexpr size_t mostOpen = 64;
  auto takeTurn = [&]() -> std::optional<Values> {
    Instance &instance = instances.front();
    Solution solution = instance.solver.advance(budget);
    if (solution.exists()) {
      const auto &[base, exponent, value] = powers[0];
      solution.values[exponent] = instance.exponent;
      solution.values[value] = pow(base, instance.exponent.small());
      return std::move(solution.values);
    }
    if (solution.isImpossible())
      instances.pop_front();
    else
      instances.splice(instances.end(), instances, instances.begin());
    return std::nullopt;
  };
  uint64_t end = budget.spent() + units;
  for (size_t left = instances.size(); left > 0 && budget.spent() < end; --left)
    if (std::optional<Values> values = takeTurn())
      return values;
  end = budget.spent() + units;
  while (!tail->isEmpty() && instances.size() < mostOpen &&
         *tail->low * powers[0].base.bits() < maxValueBits &&
         budget.spent() < end && !budget.exhausted()) {
    size_t before = instances.size();
    addInstance(budget);
    if (instances.size() > before)
      if (std::optional<Values> values = takeTurn())
        return values;
  }
  return std::nullopt;
}

Solution PowerSolver::advance(Budget &budget) {
  if (plain)
    return plain->advance(budget);
  constexpr unsigned lastDoubling = 20;
  uint64_t units = unitsPerMillisecond / 2 << std::min(round++, lastDoubling);
  if (!tail)
    findExponents(budget);
  if (std::optional<Values> values = advanceInstances(units, budget))
    return {Outcome::Yes, std::move(*values)};
  if (!tail->isEmpty() && round > 1) {
    if (std::optional<std::string> why = refuteLargeExponents(
            formula, powers, *tail->low, variables, 2 * units, budget)) {
      tailArgument = std::move(*why);
      tail = {1, 0};
    }
  }
  return {tail->isEmpty() && instances.empty() && !budget.exhausted()
              ? Outcome::No
              : Outcome::Unknown};
}

std::string PowerSolver::argument() const {
  if (plain)
    return plain->argument();
  return tailArgument.empty()
             ? "an exponent is bounded, and none of its values fits"
             : "no small exponent fits, and for large ones " + tailArgument;
}
