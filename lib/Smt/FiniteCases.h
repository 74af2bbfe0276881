#ifndef CPROG_LIB_SMT_FINITECASES_H
#define CPROG_LIB_SMT_FINITECASES_H

#include "cprog/Math/Formula.h"

namespace cprog {

/// Some values, of which a variable has one in every solution.
struct FiniteCases {
  unsigned variable;
  Values values;
};

/// Looks for a factor that divides a constant, or that a part of the formula
/// keeps small.
std::optional<FiniteCases> findFiniteCases(const Formula &formula,
                                           unsigned variables, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_SMT_FINITECASES_H
