#ifndef CPROG_TOOLS_CPROG_GEN_REDUCTIONS_H
#define CPROG_TOOLS_CPROG_GEN_REDUCTIONS_H

#include "cprog/Import/Source.h"

namespace cprog {

// Each writes a program, or emits an error at `context` and fails.

/// Three counters, copies and transfers. It reaches its target exactly when the
/// tiles, each `top/bottom` in binary, have a match.
mlir::LogicalResult writePostProgram(llvm::ArrayRef<std::string> tiles,
                                     mlir::MLIRContext *context,
                                     llvm::raw_ostream &os);

/// The permutation system of section 6. It reaches its target exactly when the
/// linear bounded automaton accepts the word.
mlir::LogicalResult writeAutomatonProgram(const Source &machine,
                                          llvm::StringRef word,
                                          mlir::MLIRContext *context,
                                          llvm::raw_ostream &os);

/// The encoding of section 7.2, with its macros. Its runs give exactly the
/// solutions of the equations.
mlir::LogicalResult writeEquationsProgram(const Source &equations,
                                          mlir::MLIRContext *context,
                                          llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_TOOLS_CPROG_GEN_REDUCTIONS_H
