// A released path. New code includes what it forwards to.

#ifndef CPROG_SOLVER_SMT_H
#define CPROG_SOLVER_SMT_H

#include "cprog/Smt/SmtWriter.h"

#endif // CPROG_SOLVER_SMT_H
