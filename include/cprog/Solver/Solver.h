// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_SOLVER_H
#define CPROG_SOLVER_SOLVER_H

#include "cprog/Portfolio/Decide.h"

#endif // CPROG_SOLVER_SOLVER_H
