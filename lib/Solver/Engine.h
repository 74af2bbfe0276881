#ifndef CPROG_LIB_SOLVER_ENGINE_H
#define CPROG_LIB_SOLVER_ENGINE_H

#include "Hull/Facts.h"

#include <functional>

namespace cprog {

/// About how much of a `Budget` one core spends in a millisecond.
inline constexpr uint64_t unitsPerMillisecond = 100'000;
/// An engine gives up before its own data outgrows this.
inline constexpr uint64_t engineBytes = uint64_t{400} << 20;

/// A system, with what several engines need to know about it.
struct Problem {
  explicit Problem(std::shared_ptr<const System> shared)
      : owner(std::move(shared)), system(*owner), graph(system.graph()),
        components(graph), facts(system) {}

  bool isOnCycle(const Transition &transition) const {
    return components.together(transition.from, transition.to);
  }

  std::shared_ptr<const System> owner;
  const System &system;
  Graph graph;
  Components components;
  /// The hull engine writes them once, before any engine that reads them.
  mutable Facts facts;
};

/// What an engine found out. Its functions may refer to the `Problem`.
struct Finding {
  static Finding reachable(Witness witness) {
    return {.verdict = Verdict::Reachable, .witness = std::move(witness)};
  }
  using Certifier = std::function<std::optional<Certificate>(Budget &)>;
  static Finding unreachable(Certifier certify) {
    return {.verdict = Verdict::Unreachable, .certify = std::move(certify)};
  }
  static Finding unknown(std::string reason) {
    return {.reason = std::move(reason)};
  }

  /// Every run that is left has values too large to write down.
  static Finding explosion() {
    return {.reason = "the values grow past " + std::to_string(maxValueBits) +
                      " bits",
            .valuesExplode = true};
  }

  Verdict verdict = Verdict::Unknown;
  Witness witness;
  /// Null if the engine has nothing that a solver could check.
  Certifier certify;
  /// A short invariant for people, or nothing.
  std::function<std::string(Budget &)> explain;
  std::string reason;
  bool valuesExplode = false;
};

/// An engine is a function. It stops soon after its budget does, and whatever
/// it returns then is ignored.
using Engine = Finding(const Problem &, Budget &);

Engine runHull, runMonoid, runMonoidPaths, runRelaxation, runPump, runGroup,
    runOneCounter, runCoverBackward, runCoverForward, runExplicit, runBackward,
    runSigns, runClosedForm, runModular, runSpacer;

/// Finds start values on which a path of transitions reaches the target.
std::optional<Witness> realise(const System &system,
                               llvm::ArrayRef<unsigned> path, Budget &budget);

/// ` at 4:1`, or nothing.
inline std::string atPlace(Place place) {
  return place.isKnown() ? " at " + place.str() : "";
}

} // namespace cprog

#endif // CPROG_LIB_SOLVER_ENGINE_H
