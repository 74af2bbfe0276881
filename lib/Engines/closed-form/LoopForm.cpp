#include "LoopForm.h"

#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using namespace cprog;

LinearExpr cprog::evaluateOn(const LinearExpr &expr,
                             llvm::ArrayRef<LinearExpr> values) {
  return expr.substitute([&](unsigned counter) { return &values[counter]; });
}

void cprog::applyTo(const Update &update, std::vector<LinearExpr> &values) {
  std::vector<LinearExpr> results;
  results.reserve(update.rows().size());
  for (const Update::Row &row : update.rows())
    results.push_back(evaluateOn(row.value, values));
  for (auto [row, result] : llvm::zip(update.rows(), results))
    values[row.counter] = std::move(result);
}

void LoopForm::extend(Block &block, const Update &update, size_t rounds,
                      Budget &budget) {
  while (block.history.size() <= rounds && !budget.exhausted()) {
    Point next;
    for (unsigned counter : block.counters) {
      next.push_back(block.history.empty()
                         ? start[counter]
                         : evaluateOn(*update.find(counter), scratch));
      budget.spend((8 + next.back().terms.size()) *
                   (1 + next.back().bits() / 32));
    }
    for (auto [counter, value] : llvm::zip(block.counters, next))
      scratch[counter] = value;
    block.history.push_back(std::move(next));
  }
}

LinearExpr LoopForm::difference(const Block &block, size_t member,
                                unsigned from, unsigned order) {
  LinearExpr sum;
  Integer weight = order % 2 == 0 ? 1 : -1;
  for (unsigned i = 0; i <= order; ++i) {
    sum.addMultiple(weight, block.history[from + i * block.period][member]);
    weight = -weight * (order - i) / (i + 1);
  }
  return sum;
}

/// The update maps a vanishing difference to the next one, so one is a proof.
bool LoopForm::findPattern(Block &block, const Update &update, Budget &budget) {
  unsigned size = block.counters.size();
  auto vanishes = [&](unsigned lead) {
    extend(block, update, lead + block.period * (block.order + 1), budget);
    return llvm::all_of(llvm::seq(size), [&](size_t member) {
      return budget.spend(uint64_t{8} * block.order) &&
             difference(block, member, lead, block.order).isZero();
    });
  };
  constexpr unsigned shortPeriods = 60, highestOrder = 32;
  for (block.period = 1; block.period <= shortPeriods + 2 * size;
       ++block.period) {
    unsigned orders = std::min(size + 2, block.period <= 2 ? highestOrder : 3);
    for (block.order = 1; block.order <= orders; ++block.order) {
      if (!vanishes(size))
        continue;
      while (!budget.exhausted() && !vanishes(block.lead))
        ++block.lead;
      return !budget.exhausted();
    }
  }
  return false;
}

bool LoopForm::derive(const Update &update, std::vector<LinearExpr> values,
                      Budget &budget) {
  scratch = start = std::move(values);
  llvm::IntEqClasses classes(start.size());
  for (const auto &[counter, value] : update.rows())
    for (const Vector::Entry &term : value.terms)
      if (update.find(term.index))
        classes.join(counter, term.index);
  std::map<unsigned, Block> byLeader;
  for (const Update::Row &row : update.rows())
    byLeader[classes.findLeader(row.counter)].counters.push_back(row.counter);
  for (auto &[leader, block] : byLeader) {
    if (!findPattern(block, update, budget))
      return false;
    blocks.push_back(std::move(block));
  }
  return true;
}

LinearExpr LoopForm::binomialTimes(const LinearExpr &n, unsigned k,
                                   LinearExpr factor) {
  LinearExpr falling = 1;
  Integer factorial = 1;
  for (unsigned i = 0; i < k; ++i) {
    falling = polynomials.multiply(falling, n - int64_t{i});
    factorial *= i + 1;
  }
  if (divides(factorial, gcd(factor.terms.content(), factor.constant))) {
    factor.terms /= factorial;
    factor.constant /= factorial;
    return polynomials.multiply(falling, factor);
  }
  for (const auto &[top, bottom, variable] : binomials)
    if (top == n && bottom == k)
      return polynomials.multiply(variable, factor);
  LinearExpr variable = LinearExpr::variable(polynomials.addVariable());
  binomials.emplace_back(n, k, variable);
  definitions.push_back(Condition::zero(variable * factorial - falling));
  return polynomials.multiply(variable, factor);
}

/// Newton's formula.
LinearExpr LoopForm::interpolate(const Block &block, size_t member,
                                 unsigned from, const LinearExpr &strides) {
  LinearExpr sum;
  for (unsigned k = 0; k < block.order; ++k)
    if (LinearExpr step = difference(block, member, from, k); !step.isZero())
      sum += binomialTimes(strides, k, std::move(step));
  return sum;
}

std::optional<LinearExpr> LoopForm::valueAfter(const LinearExpr &expr,
                                               const LinearExpr &rounds) {
  LinearExpr result = evaluateOn(expr, start);
  for (const Block &block : blocks) {
    for (auto [member, counter] : llvm::enumerate(block.counters)) {
      if (expr.terms[counter].isZero())
        continue;
      if (block.lead > 0 || block.period > 1)
        return std::nullopt;
      result.addMultiple(expr.terms[counter],
                         interpolate(block, member, 0, rounds) -
                             start[counter]);
    }
  }
  return result;
}

std::vector<LinearExpr> LoopForm::valuesAfter(const LinearExpr &rounds) {
  std::vector<LinearExpr> values = start;
  for (const Block &block : blocks) {
    if (block.lead == 0 && block.period == 1) {
      for (auto [member, counter] : llvm::enumerate(block.counters))
        values[counter] = interpolate(block, member, 0, rounds);
      continue;
    }
    LinearExpr strides = LinearExpr::variable(polynomials.addVariable());
    definitions.push_back(Condition::nonNegative(strides));
    for (unsigned counter : block.counters)
      values[counter] = LinearExpr::variable(polynomials.addVariable());
    std::vector<Condition> cases;
    for (unsigned from = 0; from < block.lead + block.period; ++from) {
      bool isLead = from < block.lead;
      std::vector<Condition> parts = {Condition::zero(
          rounds - int64_t{from} - strides * (isLead ? 0 : block.period))};
      for (auto [member, counter] : llvm::enumerate(block.counters))
        parts.push_back(Condition::zero(
            values[counter] -
            (isLead ? block.history[from][member]
                    : interpolate(block, member, from, strides))));
      cases.push_back(Condition::all(std::move(parts)));
    }
    definitions.push_back(Condition::any(std::move(cases)));
  }
  return values;
}
