#ifndef CPROG_LIB_ANALYSIS_ANALYSE_H
#define CPROG_LIB_ANALYSIS_ANALYSE_H

#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/Portfolio/Decide.h"

namespace cprog {

/// Calls `analyse` on each system in `root`, and warns if there is none, or if
/// a library was missed. `verb` says what the analysis does.
mlir::LogicalResult
analyseSystems(mlir::Operation *root, llvm::StringRef verb,
               llvm::function_ref<mlir::LogicalResult(vass::SystemOp)> analyse);

/// Emits an error unless it is `auto` or the name of a route.
mlir::LogicalResult checkRoute(llvm::StringRef route, mlir::Operation *root);

/// The generated base of a pass that runs the portfolio.
template <typename Generated>
struct SolvingPass : Generated {
  using Generated::Generated;

  /// From the options that all such passes have.
  SolverOptions solverOptions() const {
    return {.route = this->route,
            .seconds = this->timeout,
            .threads = this->threads,
            .explain = this->explain,
            .certify = this->certify,
            .abandonEngines = this->abandonEngines,
            .strict = this->strict,
            .growingRepeats = this->growingRepeats};
  }
};

} // namespace cprog

#endif // CPROG_LIB_ANALYSIS_ANALYSE_H
