#ifndef CPROG_LIB_ENCODINGS_SCRIPT_H
#define CPROG_LIB_ENCODINGS_SCRIPT_H

#include "cprog/Math/Formula.h"

namespace cprog::encodings {

/// An SMT-LIB script on polynomials, whose every query is `unsat`.
class Script {
public:
  explicit Script(llvm::StringRef title);

  /// Names the next variables. Any later ones are known by their numbers.
  void name(llvm::StringRef role, llvm::ArrayRef<std::string> names);
  void nameUpTo(unsigned variables, llvm::StringRef role);

  void assume(const Formula &formula);
  /// Assumes a formula until `close`.
  void open(llvm::StringRef remark, const Formula &formula);
  void close();
  /// Adds the query that the parts have no common solution.
  void refute(llvm::StringRef claim, llvm::ArrayRef<Formula> parts);
  void remark(llvm::StringRef text);

  std::string text() const;

private:
  std::string title, body;
  std::vector<std::string> symbols;
  llvm::SmallVector<unsigned> used;
};

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_SCRIPT_H
