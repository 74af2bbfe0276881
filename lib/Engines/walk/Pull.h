#ifndef CPROG_LIB_ENGINES_WALK_PULL_H
#define CPROG_LIB_ENGINES_WALK_PULL_H

#include "Dice.h"

#include "cprog/Facts/TokenGame.h"

namespace cprog {

/// Works on one failing test of the target at a time. It looks for a rule that
/// helps with that, or with what such a rule lacks, and so on.
class Pull {
public:
  Pull(const FlatNet &flat, Dice &dice)
      : flat(flat), dice(dice), lastSeen(flat.groups.size()) {}

  /// Picks anew which part of each `or` to go for.
  void restart();
  /// The nearest enabled rule, if any. The game is not at the target.
  std::optional<uint32_t> next(const TokenGame &game);

  uint64_t takeWork() { return std::exchange(work, 0); }

private:
  const FlatNet::Test *pickGoal(const TokenGame &game);
  /// One of the tests fails.
  const FlatNet::Test &pickFailing(llvm::ArrayRef<FlatNet::Test> tests,
                                   const TokenGame &game);
  /// A rule that waits for a group to help, on behalf of an earlier wish.
  struct Wish {
    uint32_t group, rule, parent;
  };
  void want(const FlatNet::Test &test, uint32_t rule, uint32_t parent);
  std::optional<uint32_t> search(const TokenGame &game);

  const FlatNet &flat;
  Dice &dice;
  const FlatNet::Test *goal = nullptr;
  uint32_t taste = 0;
  /// By group, the search that last came to it.
  std::vector<uint64_t> lastSeen;
  uint64_t searches = 0, work = 0;
  std::vector<Wish> wishes;
  /// The wish that the last rule was for.
  uint32_t granted = 0;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_WALK_PULL_H
