// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_RUN_H
#define CPROG_SOLVER_RUN_H

#include "cprog/System/Run.h"

#endif // CPROG_SOLVER_RUN_H
