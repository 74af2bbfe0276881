#ifndef CPROG_LIB_DRIVER_ORIGINS_H
#define CPROG_LIB_DRIVER_ORIGINS_H

#include "cprog/Export/Report.h"

namespace cprog {

/// Tells the report where the steps of a run stand. `statements` has the
/// operation of each transition of its program.
void addOrigins(const SourceRun &run,
                llvm::ArrayRef<mlir::Operation *> statements, Report &report);

} // namespace cprog

#endif // CPROG_LIB_DRIVER_ORIGINS_H
