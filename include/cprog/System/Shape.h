#ifndef CPROG_SYSTEM_SHAPE_H
#define CPROG_SYSTEM_SHAPE_H

#include "cprog/System/System.h"

namespace cprog {

/// What a glance at a system shows.
struct Shape {
  static Shape of(const System &system);

  unsigned dimension;
  bool hasGuardOnCycle;
  /// Whether the entries of the matrices show it, in each component.
  bool hasFiniteMonoid;
  bool isNatural;
  /// Whether each component is one cycle, or one state without guards.
  bool isFlat;
  /// Whether a disjunction in a guard reads a free input.
  bool hasOpenGuard = false;
  /// Whether the user asks about equations, which the system only computes.
  bool standsForEquations = false;
  /// Whether it is a `Net` with a guard on a cycle.
  bool isNet = false;
  bool hasConvexTarget = false;
  /// Whether the target has only lower bounds, and `init` more than equations.
  bool hasUpwardTarget = false, hasOpenStart = false;

  /// As for any number of threads that must not meet.
  bool isCoverability() const { return hasUpwardTarget && hasOpenStart; }
  /// Then a search that is not done at once faces long runs.
  bool hasFewCounters() const { return dimension <= 8; }
};

bool hasOpenGuard(const System &system);

/// Whether the counters are natural, no step has a matrix, and guards are lower
/// bounds on single counters.
bool isPetriNet(const System &system);

} // namespace cprog

#endif // CPROG_SYSTEM_SHAPE_H
