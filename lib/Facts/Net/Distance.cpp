#include "cprog/Facts/Distance.h"

#include "llvm/ADT/Sequence.h"

using namespace cprog;

static int64_t ofTest(const FlatNet::Test &test, int64_t tokens) {
  // No sum of these overflows.
  constexpr int64_t farthest = int64_t{1} << 36;
  return std::clamp<int64_t>(test.wantsFewer ? tokens - test.threshold + 1
                                             : test.threshold - tokens,
                             0, farthest);
}

Distance::Distance(const FlatNet &flat)
    : flat(&flat), tokens(flat.initial), ofGates(flat.gates.size()) {
  for (uint32_t gate : llvm::reverse(llvm::seq(flat.gates.size())))
    ofGates[gate] = measure(gate);
  readers = FlatLists<Reader>::collect(tokens.size(), [&](auto add) {
    for (uint32_t gate = 0; gate < flat.gates.size(); ++gate)
      for (const FlatNet::Test &test : flat.tests[gate])
        add(test.place, {test, gate});
  });
  for (uint32_t rule = 0; rule < flat.numRules(); ++rule)
    visible.add(llvm::make_filter_range(flat.effects[rule],
                                        [&](const FlatNet::Term &effect) {
                                          return !readers[effect.place].empty();
                                        }));
}

int64_t Distance::measure(uint32_t gate) {
  bool needsAll = flat->gates[gate].needsAll;
  int64_t result = needsAll ? 0 : INT64_MAX;
  auto add = [&](int64_t part) {
    result = needsAll ? result + part : std::min(result, part);
    ++work;
  };
  for (const FlatNet::Test &test : flat->tests[gate])
    add(ofTest(test, tokens[test.place]));
  for (uint32_t child : flat->children[gate])
    add(ofGates[child]);
  return result;
}

void Distance::update(uint32_t place, int64_t value) {
  int64_t old = std::exchange(tokens[place], value);
  for (auto [test, gate] : readers[place]) {
    ++work;
    int64_t before = ofTest(test, old), now = ofTest(test, value);
    while (before != now) {
      int64_t was = ofGates[gate];
      if (flat->gates[gate].needsAll)
        ofGates[gate] += now - before;
      else if (now < was)
        ofGates[gate] = now;
      else if (before == was)
        ofGates[gate] = measure(gate);
      if (gate == 0)
        break;
      std::tie(before, now) = std::pair(was, ofGates[gate]);
      gate = flat->gates[gate].parent;
    }
  }
}

void Distance::follow(uint32_t rule, const TokenGame &game) {
  for (const FlatNet::Term &effect : visible[rule])
    update(effect.place, game[effect.place]);
  if (flat->hasResets)
    for (uint32_t place : flat->resets[rule])
      read(place, game);
}

void Distance::read(uint32_t place, const TokenGame &game) {
  update(place, game[place]);
  for (const FlatNet::Term &sum : flat->sums[place])
    update(sum.place, game[sum.place]);
}

int64_t Distance::after(uint32_t rule) {
  for (auto [place, change] : visible[rule])
    update(place, tokens[place] + change);
  int64_t result = total();
  for (auto [place, change] : visible[rule])
    update(place, tokens[place] - change);
  return result;
}
