#ifndef CPROG_LIB_ENGINES_EXPLICIT_MARKINGSEARCH_H
#define CPROG_LIB_ENGINES_EXPLICIT_MARKINGSEARCH_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/Problem.h"

namespace cprog {

/// Visits the markings of a net that stubborn sets lead to, those nearest to
/// the target first.
Finding searchMarkings(const Problem &problem, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_EXPLICIT_MARKINGSEARCH_H
