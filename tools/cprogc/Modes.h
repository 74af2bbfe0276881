#ifndef CPROG_TOOLS_CPROGC_MODES_H
#define CPROG_TOOLS_CPROGC_MODES_H

#include "Options.h"

namespace cprog {

/// Runs the job of one input and prints its report, then ends the process. As
/// one of several inputs it prints a single line.
[[noreturn]] void runSingle(const Options &options, const std::string &file);

/// Runs each input in a process of its own, so that its limits are its own.
ExitStatus runBatch(Options options);

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_MODES_H
