// The operators of terms, on affine values with known ranges.

#include "Encoder.h"

using namespace cprog;
using namespace cprog::lift;

static bool isNatural(const Case &a) {
  return a.range.low && a.range.low->sign() >= 0;
}

static Case confined(Case a, const Interval &range) {
  a.range.intersect(range);
  if (a.range.isEmpty())
    a.range = range;
  return a;
}

static Interval floorOf(Interval range, const Integer &divisor) {
  for (std::optional<Integer> *bound : {&range.low, &range.high})
    if (*bound)
      **bound /= divisor;
  return range;
}

Case Encoder::withInput(const Input &input, const Interval &range) {
  if (range.isPoint())
    return constantCase(*range.low);
  size_t before = inputs.size();
  LinearExpr value = addInput(inputs, input);
  // The given range holds for one case only.
  if (inputs.size() > before)
    known.assign(*value.asVariable(),
                 input.isProduct()
                     ? known.of(input.left) * known.of(input.right)
                     : floorOf(known.of(input.left), input.divisor()));
  return {{}, value, range};
}

Case Encoder::sum(const Case &a, const Integer &factor, const Case &b) const {
  Case total{{}, a.value + b.value * factor, a.range};
  total.range.addMultiple(factor, b.range);
  if (a.value.isConstant() || b.value.isConstant())
    return total;
  return confined(total, known.of(total.value));
}

Case Encoder::product(const Case &a, const Case &b) {
  if (b.range.isPoint())
    return sum(constantCase(0), *b.range.low, a);
  if (a.range.isPoint())
    return sum(constantCase(0), *a.range.low, b);
  Interval range = a.range * b.range;
  if (a.value == b.value)
    range.intersect({0, {}});
  return withInput(Input::product(a.value, b.value), range);
}

Case Encoder::floor(const Case &a, const Integer &divisor) {
  return withInput(Input::quotient(a.value, divisor),
                   floorOf(a.range, divisor));
}

Case Encoder::modulo(const Case &a, const Integer &divisor) {
  return confined(sum(a, -divisor, floor(a, divisor)), {0, divisor - 1});
}

/// The same modulo the modulus, with factors that are as small as can be.
Case Encoder::reduced(const Case &a, const Integer &modulus) const {
  LinearExpr value = a.value.constant;
  for (const auto &[variable, factor] : a.value.terms)
    value.terms.set(variable,
                    abs(factor) * 2 <= modulus
                        ? factor
                        : factor - roundDiv(factor, modulus) * modulus);
  return value == a.value ? a : Case{{}, value, known.of(value)};
}

Cases Encoder::wrap(const Cases &cases, Word word) {
  constexpr size_t mostSplit = 4;
  Integer modulus = word.modulus(), lowest = word.lowest();
  Cases wrapped;
  for (const Case &whole : cases) {
    Case a =
        word.range().contains(whole.range) ? whole : reduced(whole, modulus);
    Case shifted = sum(a, -1, constantCase(lowest));
    auto add = [&](const Condition &when, const Case &rest) {
      Case &one = wrapped.emplace_back(
          confined(sum(rest, 1, constantCase(lowest)), word.range()));
      one.when = whole.when && when;
      if (one.when.isFalse())
        wrapped.pop_back();
    };
    const Interval &range = shifted.range;
    if (cases.size() > mostSplit || !range.isBounded() ||
        *range.high / modulus != *range.low / modulus + 1) {
      add({}, modulo(shifted, modulus));
      continue;
    }
    Integer turn = *range.high / modulus;
    Case upper = sum(shifted, -turn, constantCase(modulus));
    Condition isUpper = Condition::nonNegative(upper.value);
    add(isUpper, upper);
    add(!isUpper, sum(upper, 1, constantCase(modulus)));
  }
  return wrapped.empty() ? Cases{constantCase(0)} : wrapped;
}

Cases Encoder::extreme(const Case &a, const Case &b, bool isMax) const {
  Case lead = isMax ? sum(a, -1, b) : sum(b, -1, a);
  if (isNatural(lead) || (lead.range.high && lead.range.high->sign() <= 0)) {
    const Case &winner = isNatural(lead) ? a : b;
    return {{{}, winner.value, winner.range}};
  }
  auto beating = [&](const Case &winner, const Case &loser, Condition when) {
    return confined({std::move(when), winner.value, winner.range},
                    isMax ? Interval{loser.range.low, {}}
                          : Interval{{}, loser.range.high});
  };
  Condition isFirst = Condition::nonNegative(lead.value);
  return {beating(a, b, isFirst), beating(b, a, !isFirst)};
}

/// A new unknown, which a product defines. The divisor is not 0.
Case Encoder::quotientBy(const Case &a, const Case &b) {
  for (const Division &division : divisions)
    if (division.dividend == a.value && division.divisor == b.value)
      return division.quotient;
  Interval range = a.range * Interval{isNatural(b) ? 0 : -1, 1};
  Case quotient = addScratch(range);
  LinearExpr rest = a.value - product(quotient, b).value;
  auto isSmall = [&](const LinearExpr &size) {
    Condition belowPositive = Condition::nonNegative(b.value - size - 1);
    return Condition::nonNegative(size) &&
           (isNatural(b)
                ? belowPositive
                : belowPositive || Condition::nonNegative(-b.value - size - 1));
  };
  Condition isPlain =
      isNatural(a) ? Condition() : Condition::nonNegative(a.value);
  addFact(Step::Kind::Assume,
          ((isPlain && isSmall(rest)) || (!isPlain && isSmall(-rest))) &&
              (isNatural(a) && isNatural(b)
                   ? Condition::nonNegative(quotient.value)
                   : Condition()));
  if (context.isTrue() && !readsInput(a.value) && !readsInput(b.value))
    divisions.push_back({a.value, b.value, quotient});
  return quotient;
}

Cases Encoder::divide(const Case &a, const Case &b, bool givesRemainder) {
  if (b.range == Interval::point(0))
    return {constantCase(0)};
  // A remainder has the sign of the dividend, and is smaller than both.
  Interval rests = a.range * Interval{0, 1};
  if (b.range.isBounded()) {
    Integer most = std::max(abs(*b.range.low), abs(*b.range.high)) - 1;
    rests.intersect({-most, most});
  }
  if (!b.range.isPoint()) {
    Case quotient = quotientBy(a, b);
    return {givesRemainder ? confined(sum(a, -1, product(quotient, b)), rests)
                           : quotient};
  }
  Integer divisor = abs(*b.range.low);
  Cases cases;
  for (bool isPlain : {true, false}) {
    Case part{{}, a.value, a.range};
    part.range.intersect(isPlain ? Interval{0, {}} : Interval{{}, -1});
    if (part.range.isEmpty())
      continue;
    Case quotient =
        floor(sum(part, !isPlain, constantCase(divisor - 1)), divisor);
    Case &one = cases.emplace_back(
        givesRemainder ? confined(sum(part, -divisor, quotient),
                                  isPlain ? Interval{0, divisor - 1}
                                          : Interval{1 - divisor, 0})
                       : sum(constantCase(0), b.range.low->sign(), quotient));
    if (part.range != a.range)
      one.when = Condition::nonNegative(isPlain ? a.value : -a.value - 1);
  }
  return cases;
}

Cases Encoder::power(const Case &exponent, unsigned bits) const {
  Interval all{0, bits - 1};
  int64_t first =
      exponent.range.low ? all.clamp(*exponent.range.low).small() : 0;
  int64_t last = all.clamp(exponent.range.high.value_or(bits)).small();
  Cases cases;
  for (int64_t k = first; k <= last; ++k) {
    Interval range = Interval::point(k);
    if (k == first)
      range.low.reset();
    if (k == last)
      range.high.reset();
    cases.push_back(constantCase(pow(2, k)));
    cases.back().when = range.holding(exponent.value);
  }
  return cases;
}

/// Each run of ones in the mask is the difference of two quotients.
Case Encoder::mask(const Case &a, const Integer &ones) {
  if (ones.sign() < 0)
    return sum(a, -1, mask(a, -ones - 1));
  Case total = constantCase(0);
  Integer weight = 1;
  for (Integer rest = ones, previous; !rest.isZero() || !previous.isZero();
       rest /= 2, weight *= 2) {
    Integer bit = rest % 2;
    if (bit != previous)
      total = sum(total, (bit - previous) * weight,
                  weight == 1 ? a : floor(a, weight));
    previous = bit;
  }
  return confined(total, {0, ones});
}

/// The narrowest word that holds the value, if that is narrower than `bits`.
static Word tightWord(const Interval &range, unsigned bits) {
  if (!range.isBounded())
    return {bits, true};
  bool isSigned = range.low->sign() < 0;
  uint64_t needed = std::max(isSigned ? (-*range.low - 1).bits() : 0,
                             range.high->sign() > 0 ? range.high->bits() : 0) +
                    isSigned;
  return {static_cast<unsigned>(std::clamp<uint64_t>(needed, 1, bits)),
          isSigned};
}

Case Encoder::commonBits(const Case &a, const Case &b, unsigned bits) {
  constexpr unsigned mostBits = 8;
  Interval both = a.range;
  both.include(b.range);
  Word word = tightWord(both, bits);
  for (const Case *operand : {&a, &b})
    if (Word own = tightWord(operand->range, bits);
        !own.isSigned && own.bits <= word.bits)
      word = own;
  if (word.bits > mostBits) {
    Case common =
        addScratch(word.range(), "a bitwise operation on two variables");
    Condition bounds = word.range().holding(common.value);
    for (const Case *operand : {&a, &b})
      if (isNatural(*operand) && !word.isSigned)
        bounds =
            bounds && Condition::nonNegative(operand->value - common.value);
    addFact(Step::Kind::Bound, bounds);
    return common;
  }
  Case total = constantCase(0);
  for (unsigned i = 0; i < word.bits; ++i) {
    Integer weight = pow(2, i);
    auto bitOf = [&](const Case &value) {
      return modulo(i == 0 ? value : floor(value, weight), 2);
    };
    total = sum(total, word.isSigned && i + 1 == word.bits ? -weight : weight,
                floor(sum(bitOf(a), 1, bitOf(b)), 2));
  }
  return total;
}

Case Encoder::bitwise(Term::Kind kind, const Case &a, const Case &b,
                      unsigned bits) {
  if (a.range.isPoint() && !b.range.isPoint())
    return bitwise(kind, b, a, bits);
  if (b.range.isPoint() && !Word{bits, true}.range().contains(b.range))
    return bitwise(kind, a, constantCase(Word{bits, true}.wrap(*b.range.low)),
                   bits);
  Case common =
      b.range.isPoint() ? mask(a, *b.range.low) : commonBits(a, b, bits);
  Case value =
      kind == Term::Kind::BitAnd
          ? common
          : sum(sum(a, 1, b), kind == Term::Kind::BitOr ? -1 : -2, common);
  if (kind == Term::Kind::BitAnd && b.range.isPoint() && isNatural(a))
    return confined(value, {0, a.range.high});
  Interval both = a.range;
  both.include(b.range);
  Word word = tightWord(both, bits);
  return word.range().contains(both) ? confined(value, word.range()) : value;
}
