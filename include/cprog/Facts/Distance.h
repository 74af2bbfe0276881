#ifndef CPROG_FACTS_DISTANCE_H
#define CPROG_FACTS_DISTANCE_H

#include "cprog/Facts/TokenGame.h"

namespace cprog {

/// How many tokens a marking is from the target: the sum over an `and`, and the
/// least over an `or`.
class Distance {
public:
  /// Begins with the initial marking.
  explicit Distance(const FlatNet &flat);

  int64_t total() const { return ofGates[0]; }

  /// Takes over what a game has on a place of the net.
  void read(uint32_t place, const TokenGame &game);
  /// Goes over to the marking of a game, after it has fired this rule.
  void follow(uint32_t rule, const TokenGame &game);
  /// What it would be after the effects of a rule.
  int64_t after(uint32_t rule);

  uint64_t takeWork() { return std::exchange(work, 0); }

private:
  struct Reader {
    FlatNet::Test test;
    uint32_t gate;
  };

  void update(uint32_t place, int64_t value);
  int64_t measure(uint32_t gate);

  const FlatNet *flat;
  /// Only those that the target reads are kept right.
  std::vector<int64_t> tokens;
  std::vector<int64_t> ofGates;
  /// By place.
  FlatLists<Reader> readers;
  /// By rule, the effects on those places.
  FlatLists<FlatNet::Term> visible;
  uint64_t work = 0;
};

} // namespace cprog

#endif // CPROG_FACTS_DISTANCE_H
