#include "cprog/System/Obstacles.h"

#include "cprog/Math/Monoid.h"
#include "cprog/Math/SharedLibrary.h"

using namespace cprog;

std::string cprog::describeGuard(const System &system,
                                 const Transition &guarded) {
  if (guarded.multiplies)
    return "the product" + atPlace(guarded.place) + " is not linear";
  if (guarded.divides)
    return "the step" + atPlace(guarded.place) + " divides";
  // Such a guard need not stand in the source.
  auto keepsNatural = [&](const Condition &part) {
    const Vector &terms = part.expr().terms;
    return part.kind() == Condition::Kind::NonNegative &&
           llvm::all_of(terms,
                        [&](auto &term) {
                          return system.counters[term.index].natural;
                        }) &&
           llvm::any_of(terms,
                        [](auto &term) { return term.value.sign() > 0; });
  };
  return "the step" + atPlace(guarded.place) +
         (llvm::all_of(guarded.step.guard.conjuncts(), keepsNatural)
              ? " may block on a natural counter"
              : " has a guard");
}

std::optional<std::string> cprog::findProductObstacle(const System &system) {
  std::vector<bool> useful = system.usefulStates();
  for (const Transition &t : system.transitions)
    if (t.multiplies && t.from == t.to && useful[t.from] &&
        !t.step.guard.isTrue())
      return describeGuard(system, t);
  return std::nullopt;
}

std::optional<std::string> cprog::findGuardObstacle(const System &system) {
  const Transition *guarded = system.findGuardOnCycle();
  if (!guarded)
    return std::nullopt;
  return findProductObstacle(system).value_or(describeGuard(system, *guarded) +
                                              " and is on a cycle");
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

std::optional<std::string> cprog::monoidObstacle(const System &system) {
  Budget unlimited;
  Found<std::string> obstacle = findMonoidObstacle(system, unlimited);
  if (obstacle.gaveUp())
    return withMissingLibraries("the monoid may be infinite");
  return std::move(obstacle).ifAny();
}
