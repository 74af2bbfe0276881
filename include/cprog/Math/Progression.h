#ifndef CPROG_MATH_PROGRESSION_H
#define CPROG_MATH_PROGRESSION_H

#include "cprog/Math/Interval.h"

namespace cprog {

/// A non-empty arithmetic progression: a point, a segment, a ray or a line.
/// Finite unions of them are the sets that Presburger arithmetic defines.
class Progression {
public:
  /// The members of `range` that differ from `member` by a multiple of `step`.
  static std::optional<Progression>
  within(Interval range, const Integer &member = 0, const Integer &step = 1);

  /// Its bounds are members.
  const Interval &range() const { return bounds; }
  /// Positive, and 1 for a point.
  const Integer &step() const { return distance; }
  const Integer &residue() const { return remainder; }
  Integer memberNearZero() const;

  bool contains(const Integer &value) const {
    return bounds.contains(value) && value % distance == remainder;
  }
  std::optional<Progression> restrictedTo(Interval range) const;
  /// The `x` for which `factor * x + offset` is a member.
  std::optional<Progression> preimage(const Integer &factor,
                                      const Integer &offset) const;
  /// The least `n >= 0` for which `value + n * shift` is a member.
  std::optional<Integer> stepsFrom(const Integer &value,
                                   const Integer &shift) const;

private:
  Interval bounds;
  Integer distance, remainder;
};

} // namespace cprog

#endif // CPROG_MATH_PROGRESSION_H
