#include "cprog/Facts/Configurations.h"

using namespace cprog;

void Configurations::place(uint64_t slot) {
  size_t mask = slots.size() - 1, i = (slot >> 32) & mask;
  while (slots[i] != vacant)
    i = (i + 1) & mask;
  slots[i] = slot;
}

bool Configurations::insert(unsigned state, llvm::ArrayRef<Integer> values) {
  constexpr uint64_t multiplier = 0x9e3779b97f4a7c15;
  uint64_t hash = state * multiplier, words = 0;
  for (const Integer &value : values) {
    hash = (hash ^ (hash >> 31) ^ value.fingerprint()) * multiplier;
    words += value.words();
  }
  hash >>= 32;
  size_t mask = slots.size() - 1;
  for (size_t i = hash & mask; slots[i] != vacant; i = (i + 1) & mask) {
    auto other = static_cast<unsigned>(slots[i]);
    if (slots[i] >> 32 == hash && states[other] == state &&
        valuesOf(other) == values)
      return false;
  }
  if (2 * states.size() > mask)
    for (uint64_t slot :
         std::exchange(slots, std::vector(2 * slots.size(), vacant)))
      if (slot != vacant)
        place(slot);
  place(hash << 32 | size());
  states.push_back(state);
  llvm::append_range(storage, values);
  // Growing a vector briefly doubles it.
  bytes += 12 * words + 48;
  return true;
}

std::vector<Condition> Configurations::describe(
    unsigned numStates,
    llvm::function_ref<Condition(llvm::ArrayRef<Integer>)> describeOne) const {
  std::vector<std::vector<Condition>> cases(numStates);
  for (unsigned i = 0; i < size(); ++i)
    if (states[i] < numStates)
      cases[states[i]].push_back(describeOne(valuesOf(i)));
  std::vector<Condition> result;
  result.reserve(numStates);
  for (std::vector<Condition> &some : cases)
    result.push_back(Condition::any(std::move(some)));
  return result;
}
