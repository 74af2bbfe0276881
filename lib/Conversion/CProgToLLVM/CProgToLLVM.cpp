#include "CProgToStd/CProgToStd.h"
#include "Segments.h"

#include "cprog/Conversion/Passes.h"

#include "mlir/Conversion/ArithToLLVM/ArithToLLVM.h"
#include "mlir/Conversion/ControlFlowToLLVM/ControlFlowToLLVM.h"
#include "mlir/Conversion/FuncToLLVM/ConvertFuncToLLVMPass.h"
#include "mlir/Conversion/MemRefToLLVM/MemRefToLLVM.h"
#include "mlir/Conversion/ReconcileUnrealizedCasts/ReconcileUnrealizedCasts.h"
#include "mlir/Pass/PassManager.h"

namespace cprog {
#define GEN_PASS_DEF_CONVERTCPROGTOLLVM
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

static OpPassManager wholeModuleLowering() {
  OpPassManager passes(ModuleOp::getOperationName());
  passes.addPass(createConvertCProgToStd());
  passes.addPass(createConvertFuncToLLVMPass({.useBarePtrCallConv = true}));
  passes.addPass(createFinalizeMemRefToLLVMConversionPass());
  passes.addPass(createArithToLLVMConversionPass());
  passes.addPass(createConvertControlFlowToLLVMPass());
  passes.addPass(createReconcileUnrealizedCastsPass());
  return passes;
}

namespace {

struct ConvertCProgToLLVMPass
    : cprog::impl::ConvertCProgToLLVMBase<ConvertCProgToLLVMPass> {
  void getDependentDialects(DialectRegistry &registry) const override {
    wholeModuleLowering().getDependentDialects(registry);
  }

  /// Upstream's conversions take a whole module, so each program visits one
  /// that holds nothing else.
  void runOnOperation() override {
    OpPassManager lowering = wholeModuleLowering();
    OpBuilder builder(getOperation().getBodyRegion());
    OwningOpRef<ModuleOp> scratch =
        ModuleOp::create(builder, getOperation().getLoc());
    Block::OpListType &visitors = scratch->getBody()->getOperations();
    if (failed(replacePrograms(getOperation(), [&](ProgramOp program) {
          visitors.clear();
          visitors.push_back(program->clone());
          if (failed(functionNameFor(program)) ||
              failed(runPipeline(lowering, *scratch)))
            return failure();
          program->getBlock()->getOperations().splice(program->getIterator(),
                                                      visitors);
          return success();
        })))
      signalPassFailure();
  }
};

} // namespace
