#ifndef CPROG_SYSTEM_OBSTACLES_H
#define CPROG_SYSTEM_OBSTACLES_H

#include "cprog/Math/Budget.h"
#include "cprog/System/System.h"

namespace cprog {

std::optional<std::string> guardObstacle(const System &system);
std::optional<std::string> infinityObstacle(const System &system,
                                            Budget &budget);

/// Why the system's runs have no Presburger formula by Theorem 3.1: a guard on
/// a cycle, or an infinite monoid. Nothing if the budget shows no reason.
std::optional<std::string> monoidObstacle(const System &system, Budget &budget);

} // namespace cprog

#endif // CPROG_SYSTEM_OBSTACLES_H
