#ifndef CPROG_SMT_INVARIANT_H
#define CPROG_SMT_INVARIANT_H

#include "cprog/Math/Lattice.h"
#include "cprog/Math/Outcome.h"
#include "cprog/Smt/Certificate.h"
#include "cprog/System/System.h"

namespace cprog {

/// By state, a condition that holds at the start, that every transition keeps,
/// and that excludes the target.
struct Invariant {
  explicit Invariant(const System &system)
      : dimension(system.dimension()), byState(system.states.size()) {}

  /// A variable for the remainder of `expr`, for use in `byState`.
  LinearExpr remainder(LinearExpr expr, Integer modulus);
  void require(unsigned state, Condition condition) {
    byState[state] = std::move(byState[state]) && std::move(condition);
  }
  /// By state, an SMT-LIB term over the `now` symbols.
  std::vector<std::string> terms(const System &system) const;

  unsigned dimension;
  std::vector<Congruence> remainders;
  std::vector<Condition> byState;
};

/// Says that the counters from `firstVariable` on have exactly these values.
Condition equalTo(llvm::ArrayRef<Integer> values, unsigned firstVariable = 0);

/// The definitions of the terms, and a query each for the start, every
/// transition and the target.
Certificate certifyInvariant(const System &system,
                             llvm::ArrayRef<std::string> terms);
inline Certificate certifyInvariant(const System &system,
                                    const Invariant &invariant) {
  return certifyInvariant(system, invariant.terms(system));
}

/// Whether all those queries are `unsat`, by Z3.
Outcome checkInvariant(const System &system, llvm::ArrayRef<std::string> terms,
                       Budget &budget);

} // namespace cprog

#endif // CPROG_SMT_INVARIANT_H
