#include "Powers.h"

#include "cprog/Math/Interval.h"
#include "cprog/Math/PolynomialProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

static bool isPowerOrZero(Integer number, const Integer &base) {
  while (number > 1 && divides(base, number))
    number /= base;
  return number == 0 || number == 1;
}

/// By state, whether the counter is sure to be 0 or a power of the base times
/// the unit there, which is 1 or another counter.
static std::vector<bool> findPowers(const Outline &outline, unsigned counter,
                                    const Integer &base, const Polynomial &unit,
                                    Budget &budget) {
  Polynomial self = Polynomial::variable(counter);
  Move::Parameter shrunk{Move::Parameter::Kind::Quotient, self, base};
  std::optional<unsigned> other = unit.asVariable();
  auto keeps = [&](const Move &move, bool wasPower) {
    if (other && !outline.live[move.to][*other])
      return false;
    Polynomial value = move.update.valueOf(counter);
    if (other && value == move.update.valueOf(*other))
      return true;
    if (other && move.update.find(*other))
      return false;
    if (Interval range = move.guard.rangeOf(counter); range.isPoint() && !other)
      wasPower = isPowerOrZero(*range.low, base);
    if (std::optional<unsigned> read = value.asVariable();
        read && move.isParameter(*read))
      return wasPower && move.parameters[*read - move.dimension] == shrunk &&
             (!other || follows(Formula::nonZero(self - unit), move.guard,
                                Effort::Brief, budget));
    Integer factor = value.slopeIn(counter);
    if (value == value.constant())
      return value.isZero() ||
             (!other && isPowerOrZero(value.constant(), base));
    return wasPower && value == self * factor && isPowerOrZero(factor, base);
  };
  return whereAlways(outline, keeps, budget);
}

/// 1, and the counters that the guard tells from this one.
static std::vector<Polynomial> unitsFor(const Move &move, unsigned counter) {
  std::vector<Polynomial> units = {1};
  Polynomial self = Polynomial::variable(counter);
  for (const Formula &part : move.guard.conjuncts()) {
    if (!part.isAtom() || part.polynomial().variables().size() != 2)
      continue;
    for (unsigned other : part.polynomial().variables())
      if (Polynomial unit = Polynomial::variable(other);
          !move.isParameter(other) &&
          (part == Formula::nonZero(self - unit) ||
           part == Formula::nonNegative(self - unit - 1)))
        units.push_back(std::move(unit));
  }
  return units;
}

bool cprog::addExactDivisions(Outline &outline, Budget &budget) {
  bool isChanged = false;
  for (Move &move : outline.moves) {
    for (auto [k, parameter] : llvm::enumerate(move.parameters)) {
      std::optional<unsigned> counter = parameter.of.asVariable();
      if (parameter.kind != Move::Parameter::Kind::Quotient || !counter ||
          move.isParameter(*counter) || parameter.divisor <= 1)
        continue;
      for (const Polynomial &unit : unitsFor(move, *counter)) {
        if (!findPowers(outline, *counter, parameter.divisor, unit,
                        budget)[move.from])
          continue;
        Polynomial quotient = Polynomial::variable(move.dimension + k);
        move.guard =
            std::move(move.guard) &&
            (Formula::zero(parameter.of - quotient * parameter.divisor) ||
             Formula::zero(parameter.of - unit));
        isChanged = true;
      }
    }
  }
  return isChanged;
}
