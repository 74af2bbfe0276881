#include "cprog/Facts/TokenGame.h"

#include "llvm/ADT/Sequence.h"

using namespace cprog;

TokenGame::TokenGame(const FlatNet &flat)
    : flat(&flat), tokens(flat.initial), failing(flat.numRules()),
      lacking(flat.gates.size()), listed(flat.numRules() + 1) {
  auto passes = [&](const FlatNet::Test &test) {
    return test.holds(tokens[test.place]);
  };
  for (uint32_t rule = 0; rule < flat.numRules(); ++rule) {
    failing[rule] = llvm::count_if(flat.guards[rule], std::not_fn(passes));
    if (failing[rule] == 0)
      listed[size++] = rule;
    else
      failing[rule] += unlisted;
  }
  for (uint32_t gate : llvm::reverse(llvm::seq(flat.gates.size()))) {
    size_t parts = flat.tests[gate].size() + flat.children[gate].size();
    size_t given =
        llvm::count_if(flat.tests[gate], passes) +
        llvm::count_if(flat.children[gate], [&](auto g) { return holds(g); });
    lacking[gate] =
        static_cast<int32_t>(flat.gates[gate].needsAll ? parts : 1) -
        static_cast<int32_t>(given);
  }
}

llvm::ArrayRef<uint32_t> TokenGame::enabled() {
  work += size;
  for (uint32_t position = size; position-- > 0;)
    if (!isEnabled(listed[position]))
      drop(position);
  return candidates();
}

int64_t TokenGame::mostRounds(uint32_t rule, int64_t limit) const {
  if (flat->hasResets && !flat->resets[rule].empty())
    return 1;
  for (auto [place, change, last] : flat->brakes[rule]) {
    int64_t room = std::abs(tokens[place] - last);
    if (room < std::abs(change))
      return 1;
    limit = std::min(limit, room / std::abs(change) + 1);
  }
  return limit;
}

/// `base + a * b`, if that is a number of tokens.
static std::optional<int64_t> withProduct(int64_t base, int64_t a, int64_t b) {
  int64_t result;
  if (__builtin_mul_overflow(a, b, &result) ||
      __builtin_add_overflow(base, result, &result))
    return std::nullopt;
  return result;
}

bool TokenGame::fire(uint32_t rule, int64_t rounds) {
  if (rounds == 1)
    return fire(rule);
  return llvm::all_of(flat->effects[rule], [&](FlatNet::Term effect) {
    auto value = withProduct(tokens[effect.place], effect.value, rounds);
    return value && set(effect.place, *value);
  });
}

bool TokenGame::put(uint32_t place, int64_t value) {
  int64_t change = value - tokens[place];
  return set(place, value) &&
         llvm::all_of(flat->sums[place], [&](FlatNet::Term sum) {
           auto total = withProduct(tokens[sum.place], sum.value, change);
           return total && set(sum.place, *total);
         });
}

bool TokenGame::reset(uint32_t rule) {
  return llvm::all_of(flat->resets[rule],
                      [&](uint32_t place) { return put(place, 0); });
}
