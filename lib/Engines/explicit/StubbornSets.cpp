#include "StubbornSets.h"

using namespace cprog;

StubbornSets::StubbornSets(const FlatNet &flat)
    : flat(flat), groupRounds(flat.groups.size()), ruleRounds(flat.numRules()) {
  using enum FlatNet::Role;
  for (const Net::Rule &rule : flat.net->rules) {
    llvm::SmallVector<uint32_t> own;
    for (const Net::Arc &arc : rule.arcs) {
      auto disturb = [&](FlatNet::Role role, bool does) {
        if (uint32_t group = FlatNet::groupOf(arc.place, role);
            does && !flat.groups[group].empty())
          own.push_back(group);
      };
      disturb(Needs, arc.mayLower());
      disturb(Limits, arc.mayRaise());
      // It matters whether a change comes before a reset or after it.
      disturb(Resets, arc.mayLower() || arc.mayRaise());
      disturb(Raises, arc.resets);
      disturb(Lowers, arc.resets);
    }
    disturbed.add(own);
  }
}

void StubbornSets::add(uint32_t group) {
  if (std::exchange(groupRounds[group], round) == round)
    return;
  work += flat.groups[group].size();
  for (uint32_t rule : flat.groups[group])
    if (std::exchange(ruleRounds[rule], round) != round)
      members.push_back(rule);
}

std::optional<uint32_t>
StubbornSets::cheapestOf(llvm::ArrayRef<FlatNet::Test> tests,
                         const TokenGame &game) {
  std::optional<uint32_t> best;
  size_t least = SIZE_MAX;
  for (const FlatNet::Test &test : tests) {
    ++work;
    if (test.holds(game[test.place]))
      continue;
    if (size_t cost = costOf(FlatNet::helpersOf(test)); cost < least)
      std::tie(best, least) = std::pair(FlatNet::helpersOf(test), cost);
    if (least == 0)
      break;
  }
  return best;
}

void StubbornSets::addHelpers(uint32_t gate, const TokenGame &game) {
  llvm::ArrayRef<uint32_t> children = flat.children[gate];
  if (!flat.gates[gate].needsAll) {
    for (const FlatNet::Test &test : flat.tests[gate])
      add(FlatNet::helpersOf(test));
    for (uint32_t child : children)
      addHelpers(child, game);
  } else if (std::optional<uint32_t> group =
                 cheapestOf(flat.tests[gate], game)) {
    add(*group);
  } else {
    addHelpers(*llvm::find_if_not(
                   children, [&](uint32_t child) { return game.holds(child); }),
               game);
  }
}

llvm::ArrayRef<uint32_t> StubbornSets::pick(const TokenGame &game,
                                            size_t enabled) {
  ++round;
  members.clear();
  picked.clear();
  addHelpers(0, game);
  for (size_t i = 0; i < members.size() && picked.size() < enabled; ++i) {
    uint32_t rule = members[i];
    if (!game.isEnabled(rule)) {
      add(*cheapestOf(flat.guards[rule], game));
      continue;
    }
    picked.push_back(rule);
    for (uint32_t group : disturbed[rule])
      add(group);
  }
  return picked;
}
