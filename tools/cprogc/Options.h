#ifndef CPROG_TOOLS_CPROGC_OPTIONS_H
#define CPROG_TOOLS_CPROGC_OPTIONS_H

#include "cprog/Driver/Driver.h"

namespace cprog {

enum ExitStatus : uint8_t { Decided, BadInput, Undecided, Unexpected };

enum class Answers : uint8_t { Own, SmtLib, Contest };

struct Options {
  /// Prints an error and fails on bad options.
  static std::optional<Options> parse(int argc, char **argv);

  bool isBatch() const { return files.size() > 1; }

  std::vector<std::string> files;
  JobOptions job;
  std::optional<Verdict> expect;
  std::string output, certificate;
  /// 0 for the default.
  uint64_t megabytes;
  unsigned jobs;
  bool json, wholeRun;
  Answers answers = Answers::Own;
  /// The files of the equations and of the formulas.
  std::optional<std::string> encodes, query;
};

/// Prints `cprogc: error: ...`.
void reportError(const llvm::Twine &message);

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_OPTIONS_H
