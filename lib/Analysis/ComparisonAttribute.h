#ifndef CPROG_LIB_ANALYSIS_COMPARISONATTRIBUTE_H
#define CPROG_LIB_ANALYSIS_COMPARISONATTRIBUTE_H

#include "cprog/Analysis/Results.h"

namespace cprog {

/// The inverse of `readComparison`.
void attachComparison(const SourceComparison &comparison,
                      mlir::Operation *subject);

} // namespace cprog

#endif // CPROG_LIB_ANALYSIS_COMPARISONATTRIBUTE_H
