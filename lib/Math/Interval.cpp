#include "cprog/Math/Interval.h"

using namespace cprog;

Interval Interval::allowedBy(const Condition &atom) {
  if (atom.kind() == Condition::Kind::NonZero)
    return {};
  Interval product = point(-atom.expr().constant);
  if (atom.kind() == Condition::Kind::NonNegative)
    product.high.reset();
  return product.dividedBy(atom.expr().terms.front().value);
}

bool Interval::contains(const Interval &other) const {
  return (!low || (other.low && *low <= *other.low)) &&
         (!high || (other.high && *other.high <= *high));
}

Integer Interval::clamp(const Integer &value) const {
  if (low && value < *low)
    return *low;
  return high && value > *high ? *high : value;
}

uint64_t Interval::bits() const {
  return std::max(low ? low->bits() : 0, high ? high->bits() : 0);
}

void Interval::intersect(const Interval &other) {
  if (other.low && (!low || *other.low > *low))
    low = other.low;
  if (other.high && (!high || *other.high < *high))
    high = other.high;
}

void Interval::include(const Interval &other) {
  if (low && (!other.low || *other.low < *low))
    low = other.low;
  if (high && (!other.high || *other.high > *high))
    high = other.high;
}

void Interval::addMultiple(const Integer &factor, const Interval &other) {
  if (factor.isZero())
    return;
  auto add = [&](std::optional<Integer> &sum,
                 const std::optional<Integer> &term) {
    if (sum && term)
      sum->addProduct(factor, *term);
    else
      sum.reset();
  };
  add(low, factor.sign() > 0 ? other.low : other.high);
  add(high, factor.sign() > 0 ? other.high : other.low);
}

Interval Interval::dividedBy(const Integer &divisor) const {
  const auto &first = divisor.sign() > 0 ? low : high;
  const auto &last = divisor.sign() > 0 ? high : low;
  Interval result;
  if (first)
    result.low = ceilDiv(*first, divisor);
  if (last)
    result.high = *last / divisor;
  return result;
}

Interval Interval::operator*(const Interval &other) const {
  if (isBounded() && other.isBounded() && low->sign() >= 0 &&
      other.low->sign() >= 0)
    return {*low * *other.low, *high * *other.high};
  auto scaled = [&](const Integer &factor) {
    Interval result = point(0);
    result.addMultiple(factor, other);
    return result;
  };
  Interval result = scaled(clamp(0));
  auto extend = [&](const std::optional<Integer> &bound, int direction) {
    if (bound)
      return result.include(scaled(*bound));
    Interval slope = scaled(direction);
    if (!slope.low || slope.low->sign() < 0)
      result.low.reset();
    if (!slope.high || slope.high->sign() > 0)
      result.high.reset();
  };
  extend(low, -1);
  extend(high, 1);
  return result;
}

Condition Interval::holding(const LinearExpr &expr) const {
  return (low ? Condition::nonNegative(expr - *low) : Condition()) &&
         (high ? Condition::nonNegative(*high - expr) : Condition());
}

bool Interval::admits(Condition::Kind comparison) const {
  if (comparison == Condition::Kind::NonNegative)
    return !high || high->sign() >= 0;
  return comparison == Condition::Kind::Zero ? contains(Integer())
                                             : *this != point(0);
}

std::vector<Interval> cprog::boundsIn(const Condition &condition,
                                      unsigned variables) {
  std::vector<Interval> bounds(variables);
  for (const Condition &part : condition.conjuncts())
    if (part.isAtom() && part.expr().terms.size() == 1)
      bounds[part.expr().terms.front().index].intersect(
          Interval::allowedBy(part));
  return bounds;
}

LinearExpr cprog::substituteFixed(const LinearExpr &expr,
                                  llvm::ArrayRef<Interval> bounds) {
  Vector::Entries kept;
  Integer constant = expr.constant;
  for (const Vector::Entry &term : expr.terms) {
    if (bounds[term.index].isPoint())
      constant.addProduct(term.value, *bounds[term.index].low);
    else
      kept.push_back(term);
  }
  return {Vector(std::move(kept)), std::move(constant)};
}
