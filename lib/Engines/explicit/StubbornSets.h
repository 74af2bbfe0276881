#ifndef CPROG_LIB_ENGINES_EXPLICIT_STUBBORNSETS_H
#define CPROG_LIB_ENGINES_EXPLICIT_STUBBORNSETS_H

#include "cprog/Facts/TokenGame.h"

namespace cprog {

/// Picks enabled rules with one of which some shortest run to the target
/// begins, if there is a run. The set has a rule of every such run, a cause for
/// each of its disabled rules, and all rules that an enabled one may disturb.
class StubbornSets {
public:
  explicit StubbornSets(const FlatNet &flat);

  /// The marking is not at the target, and enables so many rules. Those that
  /// lead most directly towards the target come first.
  llvm::ArrayRef<uint32_t> pick(const TokenGame &game, size_t enabled);

  uint64_t takeWork() { return std::exchange(work, 0); }

private:
  size_t costOf(uint32_t group) const {
    return groupRounds[group] == round ? 0 : flat.groups[group].size();
  }
  void add(uint32_t group);
  /// The helpers of a failing test that add the least, if one fails.
  std::optional<uint32_t> cheapestOf(llvm::ArrayRef<FlatNet::Test> tests,
                                     const TokenGame &game);
  void addHelpers(uint32_t gate, const TokenGame &game);

  const FlatNet &flat;
  /// By rule, the groups that it may disturb.
  FlatLists<uint32_t> disturbed;
  /// When each was last added.
  std::vector<uint64_t> groupRounds, ruleRounds;
  uint64_t round = 0, work = 0;
  std::vector<uint32_t> members, picked;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_EXPLICIT_STUBBORNSETS_H
