#include "cprog/Math/Progression.h"

using namespace cprog;

std::optional<Progression> Progression::within(Interval range,
                                               const Integer &member,
                                               const Integer &step) {
  Progression result;
  result.distance = abs(step);
  if (range.low)
    *range.low += (member - *range.low) % result.distance;
  if (range.high)
    *range.high -= (*range.high - member) % result.distance;
  if (range.isEmpty())
    return std::nullopt;
  if (range.isPoint())
    result.distance = 1;
  result.remainder = member % result.distance;
  result.bounds = std::move(range);
  return result;
}

Integer Progression::memberNearZero() const { return bounds.clamp(remainder); }

std::optional<Progression> Progression::restrictedTo(Interval range) const {
  range.intersect(bounds);
  return within(std::move(range), remainder, distance);
}

std::optional<Progression> Progression::preimage(const Integer &factor,
                                                 const Integer &offset) const {
  if (factor.isZero())
    return contains(offset) ? within({}) : std::nullopt;
  Bezout common = bezout(factor, distance);
  if (!divides(common.gcd, remainder - offset))
    return std::nullopt;
  Interval shifted = bounds;
  shifted.addMultiple(-1, Interval::point(offset));
  return within(shifted.dividedBy(factor),
                common.first * ((remainder - offset) / common.gcd),
                distance / common.gcd);
}

std::optional<Integer> Progression::stepsFrom(const Integer &value,
                                              const Integer &shift) const {
  std::optional<Progression> counts = preimage(shift, value);
  if (counts)
    counts = counts->restrictedTo({0, std::nullopt});
  return counts ? counts->range().low : std::nullopt;
}
