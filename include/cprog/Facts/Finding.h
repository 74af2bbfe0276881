#ifndef CPROG_FACTS_FINDING_H
#define CPROG_FACTS_FINDING_H

#include "cprog/Smt/Certificate.h"
#include "cprog/System/Run.h"

#include <functional>

namespace cprog {

enum class Verdict : uint8_t { Reachable, Unreachable, Unknown };

llvm::StringRef nameOf(Verdict verdict);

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

} // namespace cprog

#endif // CPROG_FACTS_FINDING_H
