#include "cprog/Facts/Configurations.h"

using namespace cprog;

bool Configurations::insert(unsigned state, llvm::ArrayRef<Integer> values) {
  constexpr uint64_t multiplier = 0x9e3779b97f4a7c15;
  uint64_t hash = state * multiplier, words = 0;
  for (const Integer &value : values) {
    hash = (hash ^ (hash >> 31) ^ value.fingerprint()) * multiplier;
    words += value.words();
  }
  if (index.findOrAdd(hash >> 32, size(), [&](unsigned other) {
        return states[other] == state && valuesOf(other) == values;
      }))
    return false;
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
