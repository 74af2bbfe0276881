#ifndef CPROG_TOOLS_CPROGC_JOB_H
#define CPROG_TOOLS_CPROGC_JOB_H

#include "Options.h"

namespace cprog {

/// Reads, lowers, decides and prints one input, then ends the process. As one
/// of several inputs it prints a single line.
[[noreturn]] void runJob(const Options &options, const std::string &file,
                         bool isOneOfMany);

/// Runs each input in a process of its own, so that its limits are its own.
ExitStatus runBatch(const Options &options);

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_JOB_H
