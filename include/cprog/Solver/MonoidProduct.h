// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_MONOIDPRODUCT_H
#define CPROG_SOLVER_MONOIDPRODUCT_H

#include "cprog/System/MonoidProduct.h"

#endif // CPROG_SOLVER_MONOIDPRODUCT_H
