#ifndef CPROG_FACTS_SHORTEN_H
#define CPROG_FACTS_SHORTEN_H

#include "cprog/Facts/Problem.h"

namespace cprog {

/// A witness of the same problem whose steps, start values and inputs add up to
/// no more. It is the best that so many units of the budget find.
Witness shorten(const Problem &problem, Witness witness, uint64_t units,
                Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_SHORTEN_H
