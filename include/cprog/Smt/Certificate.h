#ifndef CPROG_SMT_CERTIFICATE_H
#define CPROG_SMT_CERTIFICATE_H

#include "cprog/Math/Place.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <string>

namespace cprog {

/// An SMT-LIB script whose every `check-sat` is `unsat`.
struct Certificate {
  /// `invariant` if its queries are the whole proof, and `formula` if that
  /// rests on a lemma, whose evidence comes last.
  std::string kind;
  /// What a reader who checks the script must still believe.
  std::string trusts;
  std::string script;
  /// The solver that has checked it, if any.
  std::string confirmedBy;
};

/// The place of the step, if this line of a script introduces one.
std::optional<Place> placeOfStep(llvm::StringRef line);

/// One script with the queries of all, which states a program that several have
/// only once. Takes at least one.
Certificate join(llvm::ArrayRef<const Certificate *> certificates);

} // namespace cprog

#endif // CPROG_SMT_CERTIFICATE_H
