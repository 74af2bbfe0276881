#ifndef CPROG_FACTS_TOKENGAME_H
#define CPROG_FACTS_TOKENGAME_H

#include "cprog/Facts/FlatNet.h"

namespace cprog {

/// A marking of a flat net, with its enabled rules and the truth of the target
/// kept up to date. No step allocates.
class TokenGame {
public:
  /// Begins with the initial marking.
  explicit TokenGame(const FlatNet &flat);

  int64_t operator[](uint32_t place) const { return tokens[place]; }
  bool isEnabled(uint32_t rule) const { return failing[rule] == 0; }
  bool holds(uint32_t gate) const { return lacking[gate] <= 0; }
  bool isAtTarget() const { return holds(0); }

  /// The enabled rules, and some that were. New ones join at the end.
  llvm::ArrayRef<uint32_t> candidates() const { return {listed.data(), size}; }
  /// Takes a candidate that is not enabled off the list.
  void drop(uint32_t position) {
    failing[listed[position]] += unlisted;
    listed[position] = listed[--size];
  }
  llvm::ArrayRef<uint32_t> enabled();

  /// How often an enabled rule can fire in a row, up to a limit.
  int64_t mostRounds(uint32_t rule, int64_t limit) const;
  /// Fails, and leaves some marking, if the tokens get too many.
  bool fire(uint32_t rule) {
    if (flat->hasResets && !reset(rule))
      return false;
    for (auto [place, change] : flat->effects[rule])
      if (!set(place, tokens[place] + change))
        return false;
    return true;
  }
  bool fire(uint32_t rule, int64_t rounds);
  /// Sets a place of the net, and the sums that it is in.
  bool put(uint32_t place, int64_t value);

  /// About how many operations it has done since the last call.
  uint64_t takeWork() { return std::exchange(work, 0); }

private:
  /// What a rule that is not listed has in `failing`, beside its tests.
  static constexpr uint32_t unlisted = 1U << 31;

  bool set(uint32_t place, int64_t value) {
    int64_t before = std::exchange(tokens[place], value);
    int64_t low = std::min(before, value), high = std::max(before, value);
    for (const FlatNet::Level &level : flat->levels[place]) {
      if (level.threshold > high)
        break;
      if (level.threshold > low)
        cross(level, value > before);
    }
    return value < FlatNet::mostTokens && value > -FlatNet::mostTokens;
  }

  void cross(const FlatNet::Level &level, bool upwards) {
    const uint32_t *testers = flat->testers.data();
    auto range = [&](unsigned kind) {
      return llvm::ArrayRef(testers + level.starts[kind],
                            testers + level.starts[kind + 1]);
    };
    work += level.starts[4] - level.starts[0];
    uint32_t *counts = failing.data();
    for (uint32_t rule : range(upwards ? 1 : 0))
      ++counts[rule];
    // Whether a rule becomes enabled is too hard to predict for a branch.
    uint32_t *end = listed.data() + size;
    for (uint32_t rule : range(upwards ? 0 : 1)) {
      uint32_t count = counts[rule] - 1;
      bool joins = count == unlisted;
      counts[rule] = joins ? 0 : count;
      *end = rule;
      end += joins;
    }
    size = end - listed.data();
    if (level.starts[2] == level.starts[4])
      return;
    for (uint32_t gate : range(upwards ? 3 : 2))
      while (lacking[gate]++ == 0 && gate != 0)
        gate = flat->gates[gate].parent;
    for (uint32_t gate : range(upwards ? 2 : 3))
      while (--lacking[gate] == 0 && gate != 0)
        gate = flat->gates[gate].parent;
  }

  bool reset(uint32_t rule);

  const FlatNet *flat;
  std::vector<int64_t> tokens;
  /// By rule, how many of its tests fail.
  std::vector<uint32_t> failing;
  /// By gate, how many more of its parts must hold.
  std::vector<int32_t> lacking;
  std::vector<uint32_t> listed;
  size_t size = 0;
  uint64_t work = 0;
};

/// A rule that fires so many times in a row.
struct Burst {
  uint32_t rule;
  int64_t rounds;
};

/// A short witness for a way from the initial marking to the target.
Witness witnessAlong(const FlatNet &flat, std::vector<Burst> way,
                     Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_TOKENGAME_H
