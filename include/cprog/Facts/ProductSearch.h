#ifndef CPROG_FACTS_PRODUCTSEARCH_H
#define CPROG_FACTS_PRODUCTSEARCH_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/RunFormula.h"

namespace cprog {

/// `unreachable`, with a formula that has no solution as the certificate.
Finding refutationBy(RunFormula formula, const System &system);

/// A growing part of the product finds runs long before it is complete. A
/// certificate takes its names from `original`.
Finding solveByProduct(const System &system, const System &original,
                       Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_PRODUCTSEARCH_H
