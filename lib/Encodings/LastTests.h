#ifndef CPROG_LIB_ENCODINGS_LASTTESTS_H
#define CPROG_LIB_ENCODINGS_LASTTESTS_H

#include "cprog/System/Outline.h"

namespace cprog::encodings {

/// The tests that all moves to the end share. One can be made as soon as its
/// counters are final, which gives the rounds of a loop right after the loop.
class LastTests {
public:
  explicit LastTests(const Outline &outline);

  /// Whether a member of `all` holds at the state on each run to the end.
  bool isSettled(const Formula &test, unsigned state) const;

  /// An equation between counters is left out, since it would give the rounds
  /// in a roundabout way.
  std::vector<Formula> all;

private:
  void findChanging(const Outline &outline);

  std::vector<llvm::SmallVector<unsigned>> readByTest;
  /// By state, the counters that a run to the end may still change.
  std::vector<llvm::BitVector> changing;
};

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_LASTTESTS_H
