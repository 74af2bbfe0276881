#ifndef CPROG_LIB_ENGINES_GROUP_EVIDENCE_H
#define CPROG_LIB_ENGINES_GROUP_EVIDENCE_H

#include "cprog/Math/Monoid.h"
#include "cprog/Smt/Certificate.h"

namespace cprog {

/// Values from which no element of a group leads to a goal.
struct Miss {
  Values before;
  Condition goal;
};

/// The tables of cosets, which have each generator and nothing that a miss
/// would need.
Certificate backByChain(const RowOrbit &orbit, const PermutationGroup &group,
                        llvm::ArrayRef<Permutation> generators,
                        llvm::ArrayRef<Miss> misses);

/// For commuting actions, the formula of what their counts lead to.
Certificate backByCounts(const RowOrbit &orbit, llvm::ArrayRef<Vector> tallies,
                         llvm::ArrayRef<Miss> misses);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_GROUP_EVIDENCE_H
