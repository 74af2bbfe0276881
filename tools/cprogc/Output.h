#ifndef CPROG_TOOLS_CPROGC_OUTPUT_H
#define CPROG_TOOLS_CPROGC_OUTPUT_H

#include "llvm/ADT/StringRef.h"

namespace cprog {

/// Writes to a file, or to standard output for `-`. A regular file is replaced
/// only by the complete text. Prints an error and returns false on failure.
bool writeOutput(llvm::StringRef path, llvm::StringRef text);

/// Ends the process at once: engines may still be running, and nothing is
/// gained by freeing their memory.
[[noreturn]] void exitNow(int status);

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_OUTPUT_H
