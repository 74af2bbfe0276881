#ifndef CPROG_LIB_SOLVER_ONECOUNTER_PROJECTION_H
#define CPROG_LIB_SOLVER_ONECOUNTER_PROJECTION_H

#include "cprog/Math/Progression.h"
#include "cprog/Solver/RunFormula.h"

namespace cprog {

/// The start values of one counter from which a Z-VASS reaches its target. The
/// work grows with the periods of that set, and not with its bounds.
std::optional<std::vector<Progression>>
startValuesOf(const System &zvass, unsigned counter, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_SOLVER_ONECOUNTER_PROJECTION_H
