#include "cprog/System/Obstacles.h"

#include "cprog/Math/Monoid.h"

using namespace cprog;

std::optional<std::string> cprog::guardObstacle(const System &system) {
  if (const Transition *guarded = system.findGuardOnCycle())
    return "the step" + atPlace(guarded->place) +
           " has a guard and is on a cycle";
  return std::nullopt;
}

std::optional<std::string> cprog::infinityObstacle(const System &system,
                                                   Budget &budget) {
  for (const Matrices &matrices : Matrices::byComponent(system)) {
    Finiteness finiteness = decideFiniteness(matrices.distinct, budget);
    if (finiteness.isFinite == Outcome::No)
      return "the matrices on the cycles through the step" +
             atPlace(matrices.places[finiteness.witness[0]]) +
             " generate an infinite monoid";
  }
  return std::nullopt;
}

std::optional<std::string> cprog::monoidObstacle(const System &system,
                                                 Budget &budget) {
  std::optional<std::string> obstacle = guardObstacle(system);
  return obstacle ? obstacle : infinityObstacle(system, budget);
}
