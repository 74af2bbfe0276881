#ifndef CPROG_MATH_WORD_H
#define CPROG_MATH_WORD_H

#include "cprog/Math/Interval.h"

namespace cprog {

/// A way to read so many bits as an integer.
struct Word {
  unsigned bits = 0;
  bool isSigned = false;

  Integer modulus() const {
    constexpr unsigned smallBits = 62;
    return bits < smallBits ? Integer(int64_t{1} << bits) : pow(2, bits);
  }
  Integer lowest() const { return isSigned ? -(modulus() / 2) : 0; }
  Interval range() const {
    Integer low = lowest();
    return {low, low + modulus() - 1};
  }
  /// The member of the range with the same low bits.
  Integer wrap(const Integer &value) const {
    Integer low = lowest();
    return (value - low) % modulus() + low;
  }

  friend auto operator<=>(const Word &, const Word &) = default;
};

} // namespace cprog

#endif // CPROG_MATH_WORD_H
