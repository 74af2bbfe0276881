// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_ONECOUNTER_H
#define CPROG_SOLVER_ONECOUNTER_H

#include "cprog/Engines/OneCounter.h"

#endif // CPROG_SOLVER_ONECOUNTER_H
