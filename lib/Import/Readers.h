#ifndef CPROG_LIB_IMPORT_READERS_H
#define CPROG_LIB_IMPORT_READERS_H

#include "Reporter.h"

#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Import/Import.h"

namespace cprog {

// Each reader fills the program, which is valid unless it reported an error.

/// Returns the top-level constants.
Defines readCProg(const Source &source, Reporter &reporter,
                  ProgramBuilder &builder, const Defines &defines);
void readSpec(const Source &source, Reporter &reporter,
              ProgramBuilder &builder);
Equations readDioph(const Source &source, Reporter &reporter,
                    ProgramBuilder &builder);
HornClauses readHorn(const Source &source, Reporter &reporter,
                     ProgramBuilder &builder);
SourceNet readPnml(const Source &source, Reporter &reporter,
                   ProgramBuilder &builder);
SourceNet readLola(const Source &source, Reporter &reporter,
                   ProgramBuilder &builder);
SourceNet readTts(const Source &source, Reporter &reporter,
                  ProgramBuilder &builder);

/// Evaluates a constant expression, such as `10^6`.
std::optional<Integer> readConstant(const Source &source,
                                    mlir::MLIRContext *context);

/// Takes text or bytecode, and verifies it.
mlir::OwningOpRef<mlir::ModuleOp>
readMlir(const Source &source, Reporter &reporter, mlir::MLIRContext *context);
/// Takes text or bitcode.
mlir::OwningOpRef<mlir::ModuleOp>
readLLVM(const Source &source, Reporter &reporter, mlir::MLIRContext *context);
mlir::OwningOpRef<mlir::ModuleOp>
readC(const Source &source, Reporter &reporter, mlir::MLIRContext *context,
      const Defines &defines, llvm::ArrayRef<std::string> flags);

/// Runs a reader from elsewhere, which crashes on some damaged input and knows
/// no limits, in a child process. It puts operations of that context into the
/// block.
mlir::OwningOpRef<mlir::ModuleOp> readIsolated(
    const Source &source, Reporter &reporter, mlir::MLIRContext *context,
    llvm::StringRef what,
    llvm::function_ref<mlir::LogicalResult(mlir::MLIRContext *, mlir::Block &)>
        read);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_READERS_H
