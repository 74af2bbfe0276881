#ifndef CPROG_LIB_PIPELINES_READEQUATIONS_H
#define CPROG_LIB_PIPELINES_READEQUATIONS_H

#include "mlir/Pass/Pass.h"

namespace cprog {

/// `cprog-read-equations`: appends those of a file to the module, as the
/// program with this name.
std::unique_ptr<mlir::Pass> createReadEquations(llvm::StringRef file,
                                                llvm::StringRef name);

} // namespace cprog

#endif // CPROG_LIB_PIPELINES_READEQUATIONS_H
