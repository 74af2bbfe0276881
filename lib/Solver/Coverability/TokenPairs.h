#ifndef CPROG_LIB_SOLVER_COVERABILITY_TOKENPAIRS_H
#define CPROG_LIB_SOLVER_COVERABILITY_TOKENPAIRS_H

#include "Coverability/Net.h"

#include "llvm/ADT/BitVector.h"

namespace cprog {

/// The pairs of places in which two different tokens may be at once. This sees
/// what linear bounds miss, such as flags that rules set rather than move.
class TokenPairs {
public:
  explicit TokenPairs(const Net &net);

  /// Goes on towards the fixed point, and returns whether it is there.
  bool advance(Budget &budget);

  /// Both require the fixed point.
  bool admits(const Vector &marking) const;
  Condition invariant() const;

private:
  void allow(unsigned place, const llvm::BitVector &others);
  void allowAmong(const Vector &tokens);
  void fire(const Net::Rule &rule, Budget &budget);

  const Net &net;
  std::vector<llvm::BitVector> together;
  size_t nextRule = 0, rulesSinceChange = 0;
};

} // namespace cprog

#endif // CPROG_LIB_SOLVER_COVERABILITY_TOKENPAIRS_H
