#ifndef CPROG_TOOLS_CPROGC_OPTIONS_H
#define CPROG_TOOLS_CPROGC_OPTIONS_H

#include "cprog/Import/Import.h"
#include "cprog/Portfolio/Decide.h"

namespace cprog {

enum class Form : uint8_t {
  Mlir,
  Vass,
  ZVass,
  OneCounter,
  Monogenic,
  CProg,
  Dot,
  SmtLib,
  Relation,
  Chc,
  Std,
  LLVM
};

enum ExitStatus : uint8_t { Decided, BadInput, Undecided, Unexpected };

struct Options {
  /// Prints an error and fails on bad options.
  static std::optional<Options> parse(int argc, char **argv);

  std::vector<std::string> files;
  std::optional<Format> from;
  Defines defines;
  std::optional<Form> emit;
  std::optional<Verdict> expect;
  std::string output, certificate, route;
  double timeout;
  uint64_t megabytes;
  unsigned threads, jobs;
  bool json, relax, classify, strict;
};

/// Prints `cprogc: error: ...`.
void reportError(const llvm::Twine &message);

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_OPTIONS_H
