#ifndef CPROG_ENCODINGS_COMPARE_H
#define CPROG_ENCODINGS_COMPARE_H

#include "cprog/Math/Formula.h"
#include "cprog/Portfolio/Decide.h"

namespace cprog {

/// Equations about the values with which the runs of a system start and end.
struct Specification {
  struct Unknown {
    std::string name;
    unsigned counter;
    /// Whether it is the value at the end, and not that at the start.
    bool isEnd = false;
  };

  std::vector<Unknown> unknowns;
  /// Its variables are the unknowns, which range over the integers.
  Formula formula;
};

/// Why a solution has no run.
struct Cause {
  enum class Kind : uint8_t {
    Unknown,
    Init,
    OtherEnd,
    Target,
    Blocks,
    Endless
  };

  /// A statement, and what happens there.
  struct Remark {
    Place at;
    std::string text;
  };

  Kind kind = Kind::Unknown;
  std::string sentence;
  std::vector<Remark> remarks;
  /// For `Init` and `Target`, those of the condition that fails.
  std::vector<unsigned> counters;
};

/// `unknown`, `init`, `other-end`, `target`, `blocks` or `endless`.
llvm::StringRef nameOf(Cause::Kind kind);

/// How the solutions compare with the values of the unknowns over all runs.
struct Comparison {
  enum class Difference : uint8_t { None, Extra, Missing };

  /// One half of the proof.
  struct Proof {
    /// What follows "because".
    std::string why;
    /// On request: invariants, numbers of rounds, choices and ranks.
    std::vector<LoopInvariant> loops;
  };

  /// `Equivalent`, `Different` or `Unknown`.
  Verdict verdict = Verdict::Unknown;
  Difference difference = Difference::None;
  /// That every run gives a solution, and that every solution has a run.
  std::optional<Proof> sound, complete;
  /// On how many solutions a run was found.
  uint64_t tested = 0;
  /// For `Different`, by unknown: what the extra run gives, or the solution
  /// that is missing.
  Values values;
  /// For `Extra`: replayed on the system.
  Witness witness;
  /// For `Missing`.
  Cause cause;
  /// For `Unknown`: what stood in the way, where, and what to try.
  std::string reason;
  /// For `Equivalent`, on request: both halves in one script.
  std::optional<Certificate> certificate;
  /// What methods got wrong along the way. The verdict rests on none of it.
  std::vector<std::string> mistakes;
};

/// `extra` or `missing`, and else nothing.
llvm::StringRef nameOf(Comparison::Difference difference);

/// The system may mirror a program. Then a run that fails an assertion does not
/// count. `options.route` is for the questions of reachability along the way.
Comparison compare(const System &system, const Specification &equations,
                   const SolverOptions &options = {});

} // namespace cprog

#endif // CPROG_ENCODINGS_COMPARE_H
