// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_CLASSIFY_H
#define CPROG_SOLVER_CLASSIFY_H

#include "cprog/Portfolio/Classify.h"

#endif // CPROG_SOLVER_CLASSIFY_H
