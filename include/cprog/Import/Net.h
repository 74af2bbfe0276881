#ifndef CPROG_IMPORT_NET_H
#define CPROG_IMPORT_NET_H

#include "cprog/Import/Source.h"
#include "cprog/Math/Condition.h"

namespace cprog {

/// What the file of a Petri net says beside its program. That has a counter for
/// each place, and a `choose` with a branch for each transition.
struct SourceNet {
  struct Node {
    std::string id;
    /// Empty if it has none but its id.
    std::string name;
    Place at;

    const std::string &label() const { return name.empty() ? id : name; }
  };

  std::vector<Node> places, transitions;
  /// By place, the tokens at the start, or the fewest.
  Values initial;
  /// By transition.
  std::vector<Condition> enabling;
  /// Whether the file asks a question of its own.
  bool hasTarget = false;
  /// For a thread transition system, how many shared and local states it has.
  std::optional<std::pair<uint64_t, uint64_t>> threadStates;
};

/// One property of a query file.
struct Query {
  std::string id;
  Place at;
  Condition target;
  /// Whether the formula says that the target is out of reach.
  bool isInvariant = false;
  /// Set if the formula is no question of reachability, and says why.
  std::string obstacle;
};

/// Reads the contest's XML, LoLA's formulas or BFC's target, as the text and
/// the net suggest. With `only`, the others may be left with just their ids.
/// Fails after an error.
std::optional<std::vector<Query>>
importQueries(const Source &source, const SourceNet &net,
              mlir::MLIRContext *context,
              std::optional<llvm::StringRef> only = std::nullopt);

} // namespace cprog

#endif // CPROG_IMPORT_NET_H
