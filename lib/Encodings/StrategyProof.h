#ifndef CPROG_LIB_ENCODINGS_STRATEGYPROOF_H
#define CPROG_LIB_ENCODINGS_STRATEGYPROOF_H

#include "Strategy.h"

namespace cprog::encodings {

/// What became of the attempt to prove that a strategy always wins.
struct Trial {
  std::optional<Half> proved;
  /// Values of the unknowns on which it gets stuck.
  std::optional<Values> loss;
  /// A loop for which no ranking function was found.
  std::optional<Place> unranked;
};

/// Shows that it never gets stuck, by invariants, and that it ends, by a
/// ranking function. Each gets about `effort` milliseconds.
Trial tryToProve(const Strategy &strategy, const Arena &arena, Subject &subject,
                 double effort);

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_STRATEGYPROOF_H
