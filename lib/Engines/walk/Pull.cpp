#include "Pull.h"

using namespace cprog;

static size_t after(size_t position, size_t size) {
  return position + 1 == size ? 0 : position + 1;
}

void Pull::restart() {
  goal = nullptr;
  taste = dice.next();
}

const FlatNet::Test *Pull::pickGoal(const TokenGame &game) {
  for (uint32_t gate = 0;;) {
    llvm::ArrayRef<FlatNet::Test> tests = flat.tests[gate];
    llvm::ArrayRef<uint32_t> children = flat.children[gate];
    size_t parts = tests.size() + children.size();
    if (parts == 0)
      return nullptr;
    constexpr uint32_t spread = 2654435761;
    size_t part = flat.gates[gate].needsAll
                      ? dice.below(parts)
                      : ((taste + gate * spread) * spread >> 8) % parts;
    for (; part < tests.size() ? tests[part].holds(game[tests[part].place])
                               : game.holds(children[part - tests.size()]);
         part = after(part, parts))
      ++work;
    if (part < tests.size())
      return &tests[part];
    gate = children[part - tests.size()];
  }
}

const FlatNet::Test &Pull::pickFailing(llvm::ArrayRef<FlatNet::Test> tests,
                                       const TokenGame &game) {
  size_t position = dice.below(tests.size());
  while (tests[position].holds(game[tests[position].place]))
    position = after(position, tests.size());
  return tests[position];
}

void Pull::want(const FlatNet::Test &test, uint32_t rule, uint32_t parent) {
  uint32_t group = FlatNet::helpersOf(test);
  if (std::exchange(lastSeen[group], searches) != searches)
    wishes.push_back({group, rule, parent});
}

std::optional<uint32_t> Pull::search(const TokenGame &game) {
  ++searches;
  wishes.clear();
  want(*goal, 0, 0);
  for (granted = 0; granted < wishes.size(); ++granted) {
    llvm::ArrayRef<uint32_t> helpers = flat.groups[wishes[granted].group];
    size_t position = dice.below(helpers.size());
    for (size_t left = helpers.size(); left > 0; --left) {
      uint32_t rule = helpers[position];
      if (game.isEnabled(rule))
        return rule;
      ++work;
      want(pickFailing(flat.guards[rule], game), rule, granted);
      position = after(position, helpers.size());
    }
  }
  goal = nullptr;
  return std::nullopt;
}

std::optional<uint32_t> Pull::next(const TokenGame &game) {
  constexpr uint32_t chanceToMoveOn = 2;
  if (!goal || goal->holds(game[goal->place]) || dice.chance(chanceToMoveOn)) {
    goal = pickGoal(game);
  } else if (const Wish &wish = wishes[granted];
             granted > 0 && game.isEnabled(wish.rule)) {
    granted = wish.parent;
    return wish.rule;
  }
  return goal ? search(game) : std::nullopt;
}
