#ifndef CPROG_LIB_ENGINES_EXPLICIT_MARKINGSTORE_H
#define CPROG_LIB_ENGINES_EXPLICIT_MARKINGSTORE_H

#include "cprog/Math/HashIndex.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/bit.h"

#include <cstdint>
#include <vector>

namespace cprog {

/// Numbers markings. It holds one of them, which begins as the initial marking.
/// A binary digit of a place gets a bit only once it differs from the initial
/// one.
class MarkingStore {
public:
  explicit MarkingStore(unsigned places);

  /// Flips these digits of a place in the marking at hand.
  void flip(uint32_t place, uint64_t digits) {
    for (; digits != 0; digits &= digits - 1) {
      uint32_t bit = bitOf(place, llvm::countr_zero(digits));
      current[bit / 64] ^= uint64_t{1} << bit % 64;
      hash ^= owners[bit].key;
    }
  }
  /// Gives the marking at hand the next number, unless it has one.
  bool insert();
  /// Takes another marking in hand, and tells each digit that this flips.
  void load(uint32_t number,
            llvm::function_ref<void(uint32_t place, uint64_t digit)> flipped);

  uint32_t size() const { return count; }
  /// With the room that it needs to grow.
  uint64_t bytes() const;
  size_t wordsPerMarking() const { return current.size(); }

private:
  static constexpr uint32_t perChunk = 1 << 8, noBit = UINT32_MAX;
  struct Owner {
    uint32_t key, place : 26, digit : 6;
  };

  uint32_t bitOf(uint32_t place, unsigned digit) {
    auto &own = bits[place];
    return digit < own.size() && own[digit] != noBit ? own[digit]
                                                     : addBit(place, digit);
  }
  uint32_t addBit(uint32_t place, unsigned digit);
  const uint64_t *wordsOf(uint32_t number) const {
    return &chunks[number / perChunk][number % perChunk * current.size()];
  }

  /// By place and digit.
  std::vector<llvm::SmallVector<uint32_t, 2>> bits;
  /// By bit.
  std::vector<Owner> owners;
  std::vector<uint64_t> current;
  uint32_t hash = 0, count = 0;
  std::vector<std::vector<uint64_t>> chunks;
  HashIndex index;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_EXPLICIT_MARKINGSTORE_H
