#ifndef CPROG_SMT_REFUTATION_H
#define CPROG_SMT_REFUTATION_H

#include "cprog/Math/Formula.h"
#include "cprog/Smt/Certificate.h"

namespace cprog {

/// The evidence for a formula that is known to have no integer solution. It is
/// the formula on remainders, or as it is if Z3 refutes that, or else what
/// number theory rests on.
Certificate backRefutation(const Formula &formula,
                           llvm::ArrayRef<std::string> names);

} // namespace cprog

#endif // CPROG_SMT_REFUTATION_H
