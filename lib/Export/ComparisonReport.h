#ifndef CPROG_LIB_EXPORT_COMPARISONREPORT_H
#define CPROG_LIB_EXPORT_COMPARISONREPORT_H

#include "cprog/Export/Report.h"

namespace cprog {

/// What follows the verdict of a comparison, for people.
void writeComparison(const Report &report, const Source *source, bool wholeRun,
                     llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_LIB_EXPORT_COMPARISONREPORT_H
