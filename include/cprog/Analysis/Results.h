#ifndef CPROG_ANALYSIS_RESULTS_H
#define CPROG_ANALYSIS_RESULTS_H

#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/Encodings/Compare.h"
#include "cprog/Portfolio/Classify.h"
#include "cprog/Portfolio/Decide.h"

namespace cprog {

/// An answer in the terms of the source program. Its `witness` is empty.
struct SourceAnswer : Answer {
  /// By name; a counter that is missing starts at 0.
  std::map<std::string, Integer> initial;
  Run choices;
  /// For an `unreachable` with a poor reason: `init`, `target`, `end` or
  /// `assertion`. Only the driver looks for that.
  std::string vacuous;
  /// By the name of a state where `vass-start-trail` ran, what holds there.
  std::map<std::string, std::string> terms;

  Values initialValuesOf(llvm::ArrayRef<std::string> counters) const;
};

/// What `vass-reach` and `vass-classify` attached, if they ran.
std::optional<SourceAnswer> readVerdict(vass::SystemOp system);
std::vector<SourceAnswer> readVerdicts(vass::SystemOp system);
std::optional<Classification> readClassification(vass::SystemOp system);

/// Makes the certificate of a net that was reduced without a trail the evidence
/// for a lemma about the net before, which has one.
mlir::LogicalResult restateCertificate(vass::SystemOp reduced,
                                       vass::SystemOp before, Budget &budget);

/// A comparison in the terms of the source program. Its `witness` is empty, and
/// the remarks of its cause stand for its `counters`.
struct SourceComparison : Comparison {
  /// Those that `values` are for.
  std::vector<std::string> unknowns;
  /// For `Extra`, only its `initial` and `choices`.
  SourceAnswer run;
};

/// What `cprog-compare` attached to a program or a system, if it ran.
std::optional<SourceComparison> readComparison(mlir::Operation *subject);

/// Emits a warning about a mistake of ours, or if `strict` an error.
mlir::LogicalResult reportMistake(mlir::Location location,
                                  const llvm::Twine &mistake, bool strict);

/// A run of a source program that was replayed to its target, or to the first
/// assertion that fails.
struct SourceRun {
  Witness witness;
  Values final;
  /// The transition of that assertion, before which the witness ends.
  std::optional<unsigned> failed;
};

/// `source` comes from `mirrorProgram`, or from a system after
/// `vass-number-choices`.
Found<SourceRun> checkOnSource(const System &source, const SourceAnswer &answer,
                               Budget &budget);
/// The `havoc` with `cprog.unmodelled` whose value a test of the run may read,
/// if any. `statements` come from `mirrorProgram`.
mlir::Operation *findUnmodelled(const System &source,
                                llvm::ArrayRef<mlir::Operation *> statements,
                                const SourceRun &run);
/// `checkOnSource`, without telling a wrong run from one that is too long to
/// check.
inline std::optional<SourceRun> replayOnSource(const System &source,
                                               const SourceAnswer &answer,
                                               Budget &budget) {
  return checkOnSource(source, answer, budget).ifAny();
}

} // namespace cprog

#endif // CPROG_ANALYSIS_RESULTS_H
