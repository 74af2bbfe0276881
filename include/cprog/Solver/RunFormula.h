// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_RUNFORMULA_H
#define CPROG_SOLVER_RUNFORMULA_H

#include "cprog/Facts/RunFormula.h"

#endif // CPROG_SOLVER_RUNFORMULA_H
