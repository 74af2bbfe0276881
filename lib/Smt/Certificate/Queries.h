#ifndef CPROG_LIB_SMT_CERTIFICATE_QUERIES_H
#define CPROG_LIB_SMT_CERTIFICATE_QUERIES_H

#include "cprog/Smt/Certify.h"

#include <map>

namespace cprog {

/// Begins each proof in a script, after the program.
inline constexpr llvm::StringLiteral proofMark = "\n; PROOF";
/// Begins what does not refer to the program.
inline constexpr llvm::StringLiteral resetMark = "(reset)\n";

/// Terms over the array `now`, which hold together.
using Facts = std::vector<std::string>;

/// An invariant of a certificate's system, in its notation.
struct Annotation {
  /// By state. Each cycle has a state with facts, but for the loop of a
  /// product.
  std::vector<std::optional<Facts>> assumed;
  /// Empty, or what is to be shown on arrival at those states.
  std::vector<std::optional<Facts>> demanded;
  /// What the facts refer to.
  std::string declarations;
  /// The system's counters, and then the tallies.
  std::vector<std::string> counters;
  /// What the start, and by their numbers some steps, assign to the tallies.
  Update talliesAtStart;
  std::map<unsigned, Update> talliesOfSteps;
};

/// The beginning of a script: the start, each step, and the target.
void writeProgram(const Provenance &origin, llvm::raw_ostream &os);

/// The queries that follow it. Returns their `Proof::work`.
uint64_t writeQueries(const Provenance &origin, const Annotation &annotation,
                      llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_LIB_SMT_CERTIFICATE_QUERIES_H
