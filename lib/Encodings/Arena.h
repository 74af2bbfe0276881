#ifndef CPROG_LIB_ENCODINGS_ARENA_H
#define CPROG_LIB_ENCODINGS_ARENA_H

#include "Subject.h"

#include "cprog/System/Outline.h"

namespace cprog::encodings {

/// The moves of a system, with a counter for each unknown that no move changes.
struct Arena {
  /// With `knowsEnd`, a run must end with the values of the unknowns. The moves
  /// change the counters in `kept` even if nothing reads them. Fails if the
  /// system is too large or the budget ends.
  static std::optional<Arena> of(const Subject &subject, bool knowsEnd,
                                 llvm::BitVector kept, Budget &budget);

  /// None of its counters is natural, since an unknown may be negative where
  /// `init` does not allow that.
  System system;
  Outline outline;
  /// By unknown.
  std::vector<unsigned> holders;
  /// By counter: a constant, an unknown, or the parameter of an offer that has
  /// the counter's number among those.
  std::vector<Polynomial> start;
};

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_ARENA_H
