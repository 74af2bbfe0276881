#include "Ranges.h"

#include "cprog/Math/Inputs.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::lift;

Interval Ranges::of(const LinearExpr &expr, unsigned depth) const {
  Interval range = Interval::point(expr.constant);
  for (const auto &[variable, factor] : expr.terms)
    range.addMultiple(factor, bounds.lookup(variable));
  if (depth == 0 || range.isPoint())
    return range;
  for (const Sum &sum : sums) {
    const auto *shared = llvm::find_if(sum.terms, [&](const auto &term) {
      const Integer &factor = expr.terms[term.index];
      return !factor.isZero() && divides(term.value, factor);
    });
    if (shared == sum.terms.end())
      continue;
    Integer times = expr.terms[shared->index] / shared->value;
    LinearExpr rest = expr;
    rest.terms.addMultiple(-times, sum.terms);
    Interval other = of(rest, depth - 1);
    other.addMultiple(times, sum.range);
    range.intersect(other);
  }
  return range;
}

Condition Ranges::decide(const Condition &condition) const {
  return condition.mapAtoms([&](const Condition &atom) {
    Interval range = of(atom.expr(), 2);
    if (!range.admits(atom))
      return Condition::constant(false);
    bool mayFail = atom.kind() == Condition::Kind::NonNegative
                       ? !range.low || range.low->sign() < 0
                       : range.admits(!atom);
    return mayFail ? atom : Condition();
  });
}

Condition Ranges::asCondition() const {
  std::vector<Condition> parts;
  for (const auto &[variable, range] : bounds)
    parts.push_back(range.holding(LinearExpr::variable(variable)));
  for (const auto &[terms, range] : sums)
    parts.push_back(range.holding({terms, 0}));
  return Condition::all(std::move(parts));
}

void Ranges::addSum(const LinearExpr &expr, Interval range) {
  constexpr size_t mostTerms = 4, mostSums = 24;
  if (expr.terms.size() < 2 || expr.terms.size() > mostTerms ||
      readsInput(expr))
    return;
  Integer divisor = expr.terms.content() * expr.terms.front().value.sign();
  range.addMultiple(-1, Interval::point(expr.constant));
  Sum sum{expr.terms, range.dividedBy(divisor)};
  sum.terms /= divisor;
  for (Sum &known : sums)
    if (known.terms == sum.terms)
      return known.range.intersect(sum.range);
  if (sums.size() == mostSums)
    sums.erase(sums.begin());
  sums.push_back(std::move(sum));
}

bool Ranges::restrict(const LinearExpr &expr, const Interval &range) {
  for (const auto &[variable, factor] : expr.terms) {
    LinearExpr rest = expr;
    rest.terms.set(variable, 0);
    Interval share = range;
    share.addMultiple(-1, of(rest));
    Interval &bound = bounds[variable];
    bound.intersect(share.dividedBy(factor));
    if (bound.isEmpty())
      return false;
  }
  addSum(expr, range);
  return true;
}

bool Ranges::assume(const Condition &condition) {
  using enum Condition::Kind;
  if (condition.kind() == And)
    return llvm::all_of(condition.parts(),
                        [&](const Condition &part) { return assume(part); });
  if (condition.kind() == Or) {
    std::optional<Ranges> all;
    for (const Condition &part : condition.parts()) {
      if (Ranges one = *this; !one.assume(part))
        continue;
      else if (all)
        all->include(one);
      else
        all = std::move(one);
    }
    if (all)
      *this = std::move(*all);
    return all.has_value();
  }
  Interval range = of(condition.expr());
  if (!range.admits(condition))
    return false;
  if (condition.kind() != NonZero)
    return restrict(condition.expr(), condition.kind() == Zero
                                          ? Interval::point(0)
                                          : Interval{0, {}});
  if (range.low == 0)
    return restrict(condition.expr(), {1, {}});
  return range.high != 0 || restrict(condition.expr(), {{}, -1});
}

void Ranges::assign(unsigned variable, const Interval &range,
                    const LinearExpr *value) {
  Integer slope = value ? value->terms[variable] : 0;
  LinearExpr self = LinearExpr::variable(variable);
  std::vector<Sum> touched;
  llvm::erase_if(sums, [&](Sum &sum) {
    bool reads = !sum.terms[variable].isZero();
    if (reads && abs(slope) == 1)
      touched.push_back(sum);
    return reads;
  });
  bounds[variable] = range;
  for (const Sum &sum : touched) {
    LinearExpr old = (self - (*value - self * slope)) * slope;
    addSum(LinearExpr(sum.terms, 0).substitute([&](unsigned v) {
      return v == variable ? &old : nullptr;
    }),
           sum.range);
  }
  if (value && slope.isZero())
    addSum(self - *value, Interval::point(0));
}

void Ranges::forget(llvm::function_ref<bool(unsigned)> isForgotten) {
  // A table from which entries were erased would stay as large.
  for (auto &[variable, range] : std::exchange(bounds, decltype(bounds)()))
    if (!isForgotten(variable))
      bounds[variable] = std::move(range);
  llvm::erase_if(sums, [&](const Sum &sum) {
    return llvm::any_of(sum.terms,
                        [&](auto &term) { return isForgotten(term.index); });
  });
}

bool Ranges::contains(const Ranges &other) const {
  return llvm::all_of(bounds,
                      [&](const auto &entry) {
                        return entry.second.contains(
                            other.bounds.lookup(entry.first));
                      }) &&
         llvm::all_of(sums, [&](const Sum &sum) {
           return sum.range.contains(other.of({sum.terms, 0}));
         });
}

void Ranges::include(const Ranges &other) {
  std::vector<Sum> both = sums;
  for (const Sum &sum : other.sums)
    if (llvm::none_of(sums, [&](auto &own) { return own.terms == sum.terms; }))
      both.push_back(sum);
  for (auto &[terms, range] : both) {
    range = of({terms, 0});
    range.include(other.of({terms, 0}));
  }
  for (auto &[variable, range] : bounds)
    range.include(other.bounds.lookup(variable));
  sums.clear();
  for (auto &[terms, range] : both)
    if (!range.contains(of({terms, 0}, 0)))
      addSum({terms, 0}, range);
}

void Ranges::widen(const Ranges &other,
                   llvm::function_ref<Interval(unsigned)> limit) {
  auto grow = [](Interval &range, const Interval &next, const Interval &most) {
    if (!Interval{range.low, {}}.contains(next))
      range.low = next.low && next.low->sign() >= 0 ? 0 : most.low;
    if (!Interval{{}, range.high}.contains(next))
      range.high = next.high && next.high->sign() <= 0 ? 0 : most.high;
  };
  for (auto &[variable, range] : bounds)
    grow(range, other.bounds.lookup(variable), limit(variable));
  for (auto &[terms, range] : sums)
    grow(range, other.of({terms, 0}), {});
}
