#include "MarkingStore.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

MarkingStore::MarkingStore(unsigned places) : bits(places), current(1) {}

/// The keys are combined by `xor`, so they must not be linear in the bit.
static uint32_t keyOf(uint64_t bit) {
  uint64_t key = (bit + 1) * 0x9e3779b97f4a7c15;
  return (key ^ key >> 31) * 0xbf58476d1ce4e5b9 >> 32;
}

uint32_t MarkingStore::addBit(uint32_t place, unsigned digit) {
  uint32_t bit = owners.size();
  owners.push_back({keyOf(bit), place, digit});
  if (bits[place].size() <= digit)
    bits[place].resize(digit + 1, noBit);
  bits[place][digit] = bit;
  size_t narrow = current.size(), wide = narrow + 1 + narrow / 4;
  if (bit < 64 * narrow)
    return bit;
  current.resize(wide);
  for (std::vector<uint64_t> &chunk : chunks) {
    std::vector<uint64_t> old =
        std::exchange(chunk, std::vector<uint64_t>(perChunk * wide));
    for (size_t i = 0; i < perChunk; ++i)
      std::copy_n(&old[i * narrow], narrow, &chunk[i * wide]);
  }
  return bit;
}

bool MarkingStore::insert() {
  if (index.findOrAdd(hash, count, [&](uint32_t other) {
        return std::equal(current.begin(), current.end(), wordsOf(other));
      }))
    return false;
  if (count % perChunk == 0)
    chunks.emplace_back(perChunk * current.size());
  llvm::copy(current, &chunks.back()[count % perChunk * current.size()]);
  ++count;
  return true;
}

void MarkingStore::load(uint32_t number,
                        llvm::function_ref<void(uint32_t, uint64_t)> flipped) {
  const uint64_t *words = wordsOf(number);
  for (auto [i, word] : llvm::enumerate(current)) {
    for (uint64_t differences = std::exchange(word, words[i]) ^ words[i];
         differences != 0; differences &= differences - 1) {
      const Owner &owner = owners[64 * i + llvm::countr_zero(differences)];
      hash ^= owner.key;
      flipped(owner.place, uint64_t{1} << owner.digit);
    }
  }
}

uint64_t MarkingStore::bytes() const {
  return sizeof(uint64_t) * current.size() * count + index.bytes() * 3 / 2;
}
