#ifndef CPROG_EXPORT_EXPORT_H
#define CPROG_EXPORT_EXPORT_H

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/System/Run.h"

namespace cprog {

struct SourceNet;

/// Source text. A name that the language does not allow is replaced.
void writeCProg(ProgramOp program, llvm::raw_ostream &os);
/// The same with labels and gotos.
void writeCProg(const System &system, llvm::raw_ostream &os);

void writeDot(const System &system, llvm::raw_ostream &os);
/// The same with the steps of a run in colour, each with its count.
void writeDotWithRun(const System &system, const Run &run,
                     llvm::raw_ostream &os);

/// A script that is `sat` exactly when the target is unreachable.
void writeChc(const System &system, llvm::raw_ostream &os);

/// These fail, with an error at `location`, outside the finite-monoid class.
/// A script that is `sat` exactly when the target is reachable.
mlir::LogicalResult writeSmtLib(const System &system, mlir::Location location,
                                llvm::raw_ostream &os);
/// The function `reach` of the start values and then the end values. It leaves
/// `init` and `target` aside.
mlir::LogicalResult writeRelation(System system, mlir::Location location,
                                  llvm::raw_ostream &os);

/// Fails, with an error at `location`, unless the system is a `Net`. If it was
/// lowered from a `source`, that gives the ids and names.
mlir::LogicalResult writePnml(const System &system, const SourceNet *source,
                              mlir::Location location, llvm::raw_ostream &os);

/// Takes a module in the LLVM dialect.
mlir::LogicalResult writeLLVMIR(mlir::ModuleOp module, llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_EXPORT_EXPORT_H
