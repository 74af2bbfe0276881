#include "FiniteCases.h"

#include "cprog/Math/PolynomialProgram.h"
#include "cprog/Smt/PolynomialSolver.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace cprog;

/// A variable that all terms of an equation have, but for its constant, divides
/// that.
static std::optional<FiniteCases> findDivisor(const Formula &formula,
                                              Budget &budget) {
  constexpr size_t mostDivisors = 64;
  for (const Formula &part : formula.conjuncts()) {
    const Polynomial &sum = part.polynomial();
    if (part.kind() != Formula::Kind::Zero || sum.degree() < 2 ||
        sum.constant().isZero())
      continue;
    for (unsigned variable : sum.variables()) {
      std::optional<Values> divisors =
          sum.coefficientsOf(variable)[0].isConstant()
              ? divisorsOf(sum.constant(), mostDivisors, budget)
              : std::nullopt;
      if (!divisors)
        continue;
      FiniteCases cases{variable, *divisors};
      for (const Integer &divisor : *divisors)
        cases.values.push_back(-divisor);
      return cases;
    }
  }
  return std::nullopt;
}

/// The conjuncts that read no other variables.
static Formula partOn(const Formula &formula,
                      llvm::ArrayRef<unsigned> variables) {
  std::vector<Formula> parts;
  llvm::copy_if(formula.conjuncts(), std::back_inserter(parts),
                [&](auto &part) {
                  return std::ranges::includes(variables, part.variables());
                });
  return Formula::all(std::move(parts));
}

std::optional<FiniteCases> cprog::findFiniteCases(const Formula &formula,
                                                  unsigned variables,
                                                  Budget &budget) {
  constexpr int64_t largest = 32;
  if (std::optional<FiniteCases> cases = findDivisor(formula, budget))
    return cases;
  auto factors = formula.factors();
  std::set<std::pair<size_t, llvm::SmallVector<unsigned>>> groups;
  for (const Formula &part : formula.conjuncts())
    groups.emplace(part.variables().size(), part.variables());
  for (const auto &[size, group] : groups) {
    for (unsigned variable : group) {
      if (!factors.contains(variable) || budget.exhausted())
        continue;
      Polynomial value = Polynomial::variable(variable);
      Budget share(budget, 4 * unitsPerMillisecond);
      if (llvm::any_of(std::array{1, -1}, [&](int sign) {
            Formula isLarge = Formula::nonNegative(value * sign - largest - 1);
            return !PolynomialSolver(partOn(formula, group) && isLarge,
                                     variables)
                        .advance(share)
                        .isImpossible();
          }))
        continue;
      FiniteCases cases{variable};
      for (int64_t step = 0; step <= 2 * largest; ++step)
        cases.values.emplace_back(step % 2 == 0 ? -step / 2 : step / 2 + 1);
      return cases;
    }
  }
  return std::nullopt;
}
