#include "MarkingStore.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

MarkingStore::MarkingStore(unsigned places)
    : bits(places), current(1), table(1 << 10) {}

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

void MarkingStore::growTable() {
  size_t mask = 2 * table.size() - 1;
  for (Slot slot : std::exchange(table, std::vector<Slot>(mask + 1))) {
    if (slot.marking == 0)
      continue;
    size_t i = slot.hash & mask;
    while (table[i].marking != 0)
      i = (i + 1) & mask;
    table[i] = slot;
  }
}

bool MarkingStore::insert() {
  size_t mask = table.size() - 1, i = hash & mask;
  for (; table[i].marking != 0; i = (i + 1) & mask)
    if (table[i].hash == hash && std::equal(current.begin(), current.end(),
                                            wordsOf(table[i].marking - 1)))
      return false;
  if (count % perChunk == 0)
    chunks.emplace_back(perChunk * current.size());
  llvm::copy(current, &chunks.back()[count % perChunk * current.size()]);
  table[i] = {hash, ++count};
  if (count > table.size() / 8 * 5)
    growTable();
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
  return sizeof(uint64_t) * current.size() * count +
         sizeof(Slot) * table.size() * 3 / 2;
}
