#ifndef CPROG_LIB_ENGINES_WALK_DICE_H
#define CPROG_LIB_ENGINES_WALK_DICE_H

#include <cstdint>

namespace cprog {

/// The same numbers on each run. A draw from a standard distribution takes as
/// long as a step of a walk.
class Dice {
public:
  uint32_t next() {
    state = state * 6364136223846793005 + 1442695040888963407;
    return state >> 32;
  }
  uint32_t below(uint64_t bound) { return next() * bound >> 32; }
  bool chance(uint32_t percent) { return percent > 0 && below(100) < percent; }

private:
  uint64_t state = 1;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_WALK_DICE_H
