#include "cprog/System/Obstacles.h"

#include "cprog/Math/Monoid.h"

using namespace cprog;

std::optional<std::string> cprog::findGuardObstacle(const System &system) {
  if (const Transition *guarded = system.findGuardOnCycle())
    return "the step" + atPlace(guarded->place) +
           " has a guard and is on a cycle";
  return std::nullopt;
}

Found<std::string> cprog::findInfiniteMonoid(const System &system,
                                             Budget &budget) {
  Outcome isInfinite = Outcome::No;
  for (const Matrices &matrices : Matrices::byComponent(system)) {
    Finiteness finiteness = decideFiniteness(matrices.distinct, budget);
    if (finiteness.isFinite == Outcome::No)
      return "the matrices on the cycles through the step" +
             atPlace(matrices.places[finiteness.witness[0]]) +
             " generate an infinite monoid";
    if (finiteness.isFinite == Outcome::Unknown)
      isInfinite = Outcome::Unknown;
  }
  return isInfinite;
}

Found<std::string> cprog::findMonoidObstacle(const System &system,
                                             Budget &budget) {
  if (std::optional<std::string> guard = findGuardObstacle(system))
    return std::move(*guard);
  return findInfiniteMonoid(system, budget);
}
