#ifndef CPROG_PORTFOLIO_DECIDE_H
#define CPROG_PORTFOLIO_DECIDE_H

#include "cprog/Facts/LoopInvariants.h"
#include "cprog/Portfolio/Routes.h"
#include "cprog/Smt/Certify.h"
#include "cprog/Smt/Model.h"

#include <memory>

namespace cprog {

struct Answer {
  Verdict verdict = Verdict::Unknown;
  /// The procedure that answered, and why it could.
  std::string route, why;
  /// For `unknown`: what stood in the way, where, and what to try.
  std::string reason;
  /// For `reachable`: replayed on the system.
  Witness witness;
  /// For `unreachable`, on request: a short fact that excludes the target.
  std::string invariant;
  std::optional<Certificate> certificate;
  /// What routes got wrong along the way. The verdict rests on none of it.
  std::vector<std::string> mistakes;
  /// The assertion that the run ends in, or that this answer of several is for.
  std::optional<Place> assertion;
  /// For `unreachable`, on request: the facts that the proof needs at each
  /// loop.
  std::vector<LoopInvariant> loops;
  /// For `unreachable` without assertions, on request, if a route finds one.
  std::shared_ptr<Model> model;
};

struct SolverOptions {
  /// `auto`, or one of `routeNames()`.
  std::string route = "auto";
  /// 0 for no limit.
  double seconds = 60;
  /// 0 for one per core. With 1 the answer does not depend on the clock.
  unsigned threads = 0;
  bool explain = false;
  bool certify = false;
  /// Returns while cancelled engines still clean up. Only for a process that
  /// ends without running static destructors.
  bool abandonEngines = false;
  /// Any mistake makes the verdict `unknown`. It also looks for them: the other
  /// engines get a moment to object, and Z3 checks an invariant of modest size.
  bool strict = false;
  /// The system stands for equations, whose author knows of no step or guard.
  bool equations = false;
  /// If not 0, it gives up on a question after so many milliseconds. With one
  /// thread, work stands in for them.
  double effort = 0;
  /// Whether the witness may have the repeats of `Growth.h`. If not, they are
  /// spelled out, and where that takes too many steps the verdict is `unknown`.
  bool growingRepeats = false;
  bool wantsModel = false;
  /// Whether it gives up on a net when the quick answers have not come.
  bool glancesAtNets = false;
  /// What a certificate states. By default that is the system itself.
  std::optional<Provenance> origin;
};

/// The reason for that `unknown`.
inline constexpr llvm::StringLiteral tooManyRounds =
    "there is a run, but it has more rounds of different lengths than a "
    "witness can list; try --growing-repeats";

/// The reason for an `unknown` that more `effort` might change.
inline constexpr llvm::StringLiteral effortUsedUp = "the effort was used up";

/// The same after a glance.
inline constexpr llvm::StringLiteral glanceWasNotEnough =
    "a glance at the net was not enough";

std::vector<llvm::StringRef> routeNames();

Answer decide(const std::shared_ptr<const System> &system,
              const SolverOptions &options = {});
/// The same with other routes than the portfolio's own.
Answer decide(const std::shared_ptr<const System> &system,
              const SolverOptions &options, Routes routes);

/// One answer for each assertion whose failure is a transition to the end, and
/// one for the other ways there, if there are any. They share their facts. A
/// certificate that serves several has its script in the first.
std::vector<Answer> decideEach(const std::shared_ptr<const System> &system,
                               const SolverOptions &options = {});

/// One script with the queries of all. Nothing if an `unreachable` has none.
std::optional<Certificate>
joinCertificates(llvm::ArrayRef<const Answer *> answers);

} // namespace cprog

#endif // CPROG_PORTFOLIO_DECIDE_H
