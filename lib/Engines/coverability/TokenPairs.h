#ifndef CPROG_LIB_ENGINES_COVERABILITY_TOKENPAIRS_H
#define CPROG_LIB_ENGINES_COVERABILITY_TOKENPAIRS_H

#include "cprog/Facts/PetriNet.h"

#include "llvm/ADT/BitVector.h"

namespace cprog {

/// The pairs of places in which two different tokens may be at once. This sees
/// what linear bounds miss, such as flags that rules set rather than move.
class TokenPairs {
public:
  explicit TokenPairs(const PetriNet &net);

  /// Goes on towards the fixed point, and returns whether it is there.
  bool advance(Budget &budget);

  /// Both require the fixed point.
  bool admits(const Vector &marking) const;
  Condition invariant() const;

private:
  void allow(unsigned place, const llvm::BitVector &others);
  void allowAmong(const Vector &tokens);
  void fire(const PetriNet::Rule &rule, Budget &budget);

  const PetriNet &net;
  std::vector<llvm::BitVector> together;
  size_t nextRule = 0, rulesSinceChange = 0;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_COVERABILITY_TOKENPAIRS_H
