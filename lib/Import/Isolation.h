#ifndef CPROG_LIB_IMPORT_ISOLATION_H
#define CPROG_LIB_IMPORT_ISOLATION_H

#include "llvm/ADT/STLFunctionalExtras.h"

#include <optional>
#include <string>

namespace cprog {

/// Runs `work` in a child process, and gives what it returned. Gives nothing if
/// it crashed, or took more than so many seconds or 2 GB. For a reader from
/// elsewhere that trusts its input.
std::optional<std::string> runIsolated(llvm::function_ref<std::string()> work,
                                       unsigned seconds);

/// Whether `work` crashes a child process, or needs over 2 GB there. False if
/// it takes more than so many seconds, or cannot be tried.
bool crashes(llvm::function_ref<void()> work, unsigned seconds);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_ISOLATION_H
