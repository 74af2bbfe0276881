#ifndef CPROG_SMT_CERTIFY_H
#define CPROG_SMT_CERTIFY_H

#include "cprog/Smt/Invariant.h"
#include "cprog/System/Properties.h"

namespace cprog {

/// The system that a certificate states, and the way back to it.
struct Provenance {
  /// Its states and its counters have different names.
  std::shared_ptr<const System> system;
  /// Those of `InvariantRecord`, the oldest first.
  std::vector<std::shared_ptr<const System>> records;
  /// The properties that other proofs are about, in increasing order.
  std::vector<Property> others;
  /// What has led to `system`.
  std::string trusts = "the lowering of the program to the steps that the "
                       "script states";
  /// Whether a step that was decided may stand for steps that are far apart in
  /// a run, as in a reduced net.
  bool reordersSteps = false;
};

/// A certificate, and about how many bytes of terms a solver must go through.
struct Proof {
  Certificate certificate;
  uint64_t work = 0;
};

/// Takes an invariant of `decided` back to the origin. Fails if it grows too
/// large on the way.
std::optional<Proof> proveByInvariant(const Provenance &origin,
                                      const System &decided,
                                      const StatedInvariant &invariant,
                                      Budget &budget);

/// The same for the lemma that no run of `decided` reaches its target. The
/// script shows that this system has every run of the origin, and goes on with
/// the evidence.
std::optional<Proof> proveByLemma(const Provenance &origin,
                                  const System &decided,
                                  const Certificate &evidence, Budget &budget);

} // namespace cprog

#endif // CPROG_SMT_CERTIFY_H
