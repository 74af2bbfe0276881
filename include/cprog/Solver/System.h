// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_SYSTEM_H
#define CPROG_SOLVER_SYSTEM_H

#include "cprog/System/System.h"

#endif // CPROG_SOLVER_SYSTEM_H
