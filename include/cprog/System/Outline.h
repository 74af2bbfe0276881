#ifndef CPROG_SYSTEM_OUTLINE_H
#define CPROG_SYSTEM_OUTLINE_H

#include "cprog/System/Move.h"

#include "llvm/ADT/BitVector.h"

namespace cprog {

/// A system as moves between the heads of its loops, in which the loop of a
/// product is a product again. It has the numbers of the system's states, and
/// reaches the same values of the counters that are live there. Its start and
/// its end are two more states, so that `init` and `target` are guards.
struct Outline {
  /// With `keepsAll`, the counters of the source matter at the end. Fails if
  /// the budget ends.
  static std::optional<Outline> of(const System &system, Budget &budget,
                                   bool keepsAll = false);
  /// The same where the counters in `kept` do.
  static std::optional<Outline> of(const System &system, llvm::BitVector kept,
                                   Budget &budget);

  /// Finds `graph`, `order`, `isHead` and `live` for the moves, and drops the
  /// assignments that nothing reads.
  void index(Budget &budget);

  unsigned dimension, start, end;
  std::vector<Move> moves;
  /// Its edges have the numbers of the moves.
  Graph graph{0};
  /// The states that the start leads to. Only a move to a head goes backwards.
  std::vector<unsigned> order;
  std::vector<bool> isHead;
  /// By state, whether `contract` took it out.
  std::vector<bool> isBypassed;
  /// By state, the counters whose values may still matter.
  std::vector<llvm::BitVector> live;
  /// By state, those that count as live in any case. It may be empty.
  std::vector<llvm::BitVector> watched;
};

/// By state, whether something holds whenever a run is there. `holdsAfter` says
/// whether it does after a move, given whether it did before. After the end of
/// the budget it holds nowhere.
std::vector<bool>
whereAlways(const Outline &outline,
            llvm::function_ref<bool(const Move &, bool)> holdsAfter,
            Budget &budget);

/// Takes the states that head no loop out of an outline, unless that would make
/// too many moves. Afterwards the outline must be indexed.
void contract(Outline &outline, Budget &budget);

/// The outline of `system` as a system whose inputs may be products. Counters
/// beyond those of `system` get the names in `ghosts`.
System systemOf(const Outline &outline, const System &system,
                llvm::ArrayRef<std::string> ghosts = {});

} // namespace cprog

#endif // CPROG_SYSTEM_OUTLINE_H
