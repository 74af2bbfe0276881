#ifndef CPROG_SMT_CERTIFICATE_H
#define CPROG_SMT_CERTIFICATE_H

#include <string>

namespace cprog {

/// An SMT-LIB script whose every `check-sat` is `unsat`.
struct Certificate {
  /// `invariant` or `formula`.
  std::string kind;
  /// What a reader who checks the script must still believe.
  std::string trusts;
  std::string script;
};

} // namespace cprog

#endif // CPROG_SMT_CERTIFICATE_H
