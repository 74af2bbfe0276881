#ifndef CPROG_SMT_CHECK_H
#define CPROG_SMT_CHECK_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Outcome.h"
#include "cprog/Smt/Certificate.h"

#include "llvm/ADT/StringRef.h"

namespace cprog {

/// The path of the program with this name or path, or without one those of cvc5
/// and z3, as far as they are installed.
std::vector<std::string> findSolvers(llvm::StringRef name = "");

struct Confirmation {
  /// `No` if a query has a solution.
  Outcome outcome = Outcome::Unknown;
  /// The name of the program that says so.
  std::string solver;
  bool ranOut = false;
};

/// Runs the solvers side by side on the script, until one has an outcome.
Confirmation confirm(const Certificate &certificate,
                     llvm::ArrayRef<std::string> solvers,
                     std::optional<Budget::Clock::time_point> deadline);

} // namespace cprog

#endif // CPROG_SMT_CHECK_H
