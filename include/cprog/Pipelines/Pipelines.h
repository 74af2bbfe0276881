#ifndef CPROG_PIPELINES_PIPELINES_H
#define CPROG_PIPELINES_PIPELINES_H

#include "cprog/Analysis/Passes.h"

#include "mlir/Pass/PassManager.h"

namespace cprog {

void registerDialects(mlir::DialectRegistry &registry);
/// Registers every pass, and the pipelines below under their names.
void registerPasses();

// Each pipeline runs on a module, and takes programs and systems alike.

/// `cprog-to-vass`: the system as written, without its dead states.
void buildVASSPipeline(mlir::OpPassManager &passes);
/// The system as lowered, which a certificate is then to state.
void buildOriginPipeline(mlir::OpPassManager &passes);
/// `cprog-simplify`: the small system that the engines get.
void buildSimplifyPipeline(mlir::OpPassManager &passes);
/// `cprog-reduce`: what they get of a net whose answer does not come at once.
void buildReducePipeline(mlir::OpPassManager &passes);
/// `cprog-relax`: the system of the integer relaxation.
void buildRelaxPipeline(mlir::OpPassManager &passes);
/// `cprog-decide`
void buildDecidePipeline(mlir::OpPassManager &passes,
                         const VASSReachOptions &options = {});
/// `cprog-encodes`: compares with the equations in a `.dioph` file.
void buildEncodesPipeline(mlir::OpPassManager &passes, llvm::StringRef file,
                          const CProgCompareOptions &options = {});
/// `cprog-to-zvass`
void buildZVASSPipeline(mlir::OpPassManager &passes);
/// `cprog-to-one-counter`
void buildOneCounterPipeline(mlir::OpPassManager &passes);
/// `cprog-to-llvm`: takes programs only, and gives each the LLVM dialect.
void buildLLVMPipeline(mlir::OpPassManager &passes);

} // namespace cprog

#endif // CPROG_PIPELINES_PIPELINES_H
