#ifndef CPROG_PORTFOLIO_MACHINE_H
#define CPROG_PORTFOLIO_MACHINE_H

#include "llvm/ADT/StringRef.h"

namespace cprog {

unsigned availableCores();

/// The lower of `ulimit -v` and `ulimit -d`, which stacks count against too.
uint64_t addressSpaceBytes();

/// A stack for deep recursion, as large as a limit on the address space allows
/// for each of a race's threads. Only its touched pages cost memory.
size_t deepStackBytes();

/// What one of `processes` may keep resident: its part of half the memory of
/// the machine or its control group, and at most half its address space.
/// `root` stands in front of `/proc` and `/sys`.
uint64_t memoryShareBytes(unsigned processes, llvm::StringRef root = "");

} // namespace cprog

#endif // CPROG_PORTFOLIO_MACHINE_H
