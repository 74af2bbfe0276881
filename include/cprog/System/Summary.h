#ifndef CPROG_SYSTEM_SUMMARY_H
#define CPROG_SYSTEM_SUMMARY_H

#include "cprog/System/Outline.h"

namespace cprog {

/// All that one or more rounds of a loop do, and nothing else.
struct ExactSummary {
  unsigned head;
  /// Their parameters count rounds.
  std::vector<Move> cases;
};

/// The same for a cycle with a single path. Each case is the path itself, or
/// has the number of rounds as its only parameter.
std::optional<std::vector<Move>> allRoundsOf(const Move &path, Budget &budget);

/// Takes the loops that have an exact summary out of an outline, the innermost
/// first, so that an outer loop sees them as single moves. After the end of the
/// budget the outline means nothing.
std::vector<ExactSummary> summariseLoops(Outline &outline, Budget &budget);
/// The same for the loops that stand in another.
void summariseInnerLoops(Outline &outline, Budget &budget);

/// A vector addition system with resets that simulates some moves, and that any
/// other such system simulates (Silverman and Kincaid, "Loop Summarization with
/// Rational Vector Addition Systems").
struct ResetSystem {
  /// Past a few dozen sums it leaves out the rest.
  static ResetSystem of(llvm::ArrayRef<const Move *> moves,
                        const llvm::BitVector &counters, Budget &budget);

  /// Its counters, as sums of the given ones.
  std::vector<LinearExpr> sums;
  /// By move. Each of its counters gains a constant, or is set to one.
  std::vector<Update> steps;
};

} // namespace cprog

#endif // CPROG_SYSTEM_SUMMARY_H
