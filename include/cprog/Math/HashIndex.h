#ifndef CPROG_MATH_HASHINDEX_H
#define CPROG_MATH_HASHINDEX_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace cprog {

/// Finds numbered values by their hashes. The caller stores the values, which
/// lets a search pack millions of them.
class HashIndex {
public:
  /// The number with this hash for which `isSame` holds. If there is none, it
  /// enters `next`.
  template <typename IsSame>
  std::optional<uint32_t> findOrAdd(uint32_t hash, uint32_t next,
                                    IsSame isSame) {
    Slot &slot = probe(hash, isSame);
    if (slot.number != vacant)
      return slot.number;
    slot = {hash, next};
    if (++used > slots.size() / 8 * 5)
      grow();
    return std::nullopt;
  }

  size_t bytes() const { return sizeof(Slot) * slots.size(); }

private:
  static constexpr uint32_t vacant = UINT32_MAX;
  struct Slot {
    uint32_t hash = 0, number = vacant;
  };

  template <typename IsSame>
  Slot &probe(uint32_t hash, IsSame isSame) {
    size_t mask = slots.size() - 1, i = hash & mask;
    while (slots[i].number != vacant &&
           !(slots[i].hash == hash && isSame(slots[i].number)))
      i = (i + 1) & mask;
    return slots[i];
  }

  void grow() {
    for (Slot slot : std::exchange(slots, std::vector<Slot>(2 * slots.size())))
      if (slot.number != vacant)
        probe(slot.hash, [](uint32_t) { return false; }) = slot;
  }

  std::vector<Slot> slots = std::vector<Slot>(64);
  size_t used = 0;
};

} // namespace cprog

#endif // CPROG_MATH_HASHINDEX_H
