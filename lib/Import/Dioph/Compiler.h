#ifndef CPROG_LIB_IMPORT_DIOPH_COMPILER_H
#define CPROG_LIB_IMPORT_DIOPH_COMPILER_H

#include "../Readers.h"

namespace cprog {

/// What a file says about an unknown, beside its name.
struct Declared {
  Place firstUse;
  bool isInteger = false;
};

/// Builds the program that starts at any values of the unknowns, and reaches
/// its target if they are a solution.
void compileEquations(const Equations &equations,
                      llvm::ArrayRef<Declared> unknowns, Reporter &reporter,
                      ProgramBuilder &builder);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_DIOPH_COMPILER_H
