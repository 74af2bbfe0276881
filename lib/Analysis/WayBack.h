#ifndef CPROG_LIB_ANALYSIS_WAYBACK_H
#define CPROG_LIB_ANALYSIS_WAYBACK_H

#include "cprog/Analysis/Results.h"
#include "cprog/System/Trail.h"

namespace cprog {

/// Takes answers about a system back through what the passes have noted on it.
class WayBack {
public:
  /// Its time is that of the options, from now on.
  static mlir::FailureOr<WayBack> of(vass::SystemOp op, const System &system,
                                     const SolverOptions &options);

  bool takesModel() const {
    return !invariantRecords.empty() && invariantRecords[0].states.size() > 1;
  }
  /// What a certificate is to state.
  mlir::FailureOr<Provenance>
  origin(std::shared_ptr<const System> shared) const;
  SourceAnswer take(Answer answer) const;

  vass::SystemOp op;
  const System &system;
  std::vector<System> runRecords, invariantRecords;
  std::optional<Budget::Clock::time_point> deadline;
  bool mayGrow;

private:
  /// What stood in the way, or nothing.
  llvm::StringRef takeRun(const Witness &witness, SourceAnswer &answer) const;
  void takeModel(Model &model, SourceAnswer &answer) const;
};

} // namespace cprog

#endif // CPROG_LIB_ANALYSIS_WAYBACK_H
