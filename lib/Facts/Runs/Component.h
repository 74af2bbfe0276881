#ifndef CPROG_LIB_FACTS_RUNS_COMPONENT_H
#define CPROG_LIB_FACTS_RUNS_COMPONENT_H

#include "cprog/Facts/RunFormula.h"

#include <map>

namespace cprog {

/// A strongly connected component on its way into a `RunFormula`. Values are
/// expressions in the formula's variables.
struct Component {
  std::vector<unsigned> states, transitions;
  /// The states where runs come in, and where they go on or end.
  std::vector<unsigned> entries, exits;
  /// The counters whose values matter afterwards, and those of them whose row
  /// in some matrix is not the identity's.
  std::vector<unsigned> live, mixed;
  /// First the values on entry, and after encoding those on leaving.
  Update values;
  /// By state, the nodes of the network for coming in and for leaving.
  std::map<unsigned, unsigned> entryNodes, exitNodes;
};

/// Encodes a component whose matrices only reset counters, in polynomial size
/// (section 5): the run passes through a copy of the component after each last
/// reset. It sets the values of the `mixed` counters, and returns the
/// transition edges.
std::vector<unsigned> encodeResets(const System &system, Component &component,
                                   RunFormula &formula);

} // namespace cprog

#endif // CPROG_LIB_FACTS_RUNS_COMPONENT_H
