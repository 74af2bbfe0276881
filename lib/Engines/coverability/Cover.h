#ifndef CPROG_LIB_ENGINES_COVERABILITY_COVER_H
#define CPROG_LIB_ENGINES_COVERABILITY_COVER_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/PetriNet.h"

namespace cprog {

/// Decides whether the net can cover its goal.
Finding coverBackwards(const System &system, const PetriNet &net,
                       Budget &budget);
/// Only finds runs.
Finding coverForwards(const System &system, const PetriNet &net,
                      Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_COVERABILITY_COVER_H
