#ifndef CPROG_SYSTEM_OBSTACLES_H
#define CPROG_SYSTEM_OBSTACLES_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Outcome.h"
#include "cprog/System/System.h"

namespace cprog {

/// What the guard of a step is in the source, as a sentence with its place.
std::string describeGuard(const System &system, const Transition &guarded);
/// Names a product of counters on the way to the end, if there is one.
std::optional<std::string> findProductObstacle(const System &system);
/// Names a product, or else another guard on a cycle, if there is one.
std::optional<std::string> findGuardObstacle(const System &system);
/// Names cycles whose matrices generate an infinite monoid.
Found<std::string> findInfiniteMonoid(const System &system, Budget &budget);

/// Why the system's runs have no Presburger formula by Theorem 3.1: either of
/// the above.
Found<std::string> findMonoidObstacle(const System &system, Budget &budget);
/// The same, however long it takes. Not being able to tell is an obstacle too.
std::optional<std::string> monoidObstacle(const System &system);
/// The same, without telling whether there is none or the budget ended.
inline std::optional<std::string> monoidObstacle(const System &system,
                                                 Budget &budget) {
  return findMonoidObstacle(system, budget).ifAny();
}

} // namespace cprog

#endif // CPROG_SYSTEM_OBSTACLES_H
