#include "cprog/Pipelines/Pipelines.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/Transforms/Passes.h"

#include "mlir/Conversion/ArithToLLVM/ArithToLLVM.h"
#include "mlir/Conversion/ControlFlowToLLVM/ControlFlowToLLVM.h"
#include "mlir/Conversion/FuncToLLVM/ConvertFuncToLLVMPass.h"
#include "mlir/Conversion/MemRefToLLVM/MemRefToLLVM.h"
#include "mlir/Conversion/ReconcileUnrealizedCasts/ReconcileUnrealizedCasts.h"
#include "mlir/Pass/PassRegistry.h"

using namespace mlir;

void cprog::registerDialects(DialectRegistry &registry) {
  registry.insert<CProgDialect, vass::VASSDialect>();
}

void cprog::buildVASSPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToVASS());
  passes.addPass(createVASSRemoveDead({.keepCounters = true}));
}

void cprog::buildSimplifyPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToVASS());
  passes.addPass(createVASSRemoveDead());
  passes.addPass(createVASSFuse());
}

void cprog::buildRelaxPipeline(OpPassManager &passes) {
  passes.addPass(createCProgRelaxNaturals());
  passes.addPass(createConvertCProgToVASS());
  passes.addPass(createVASSRelax());
}

void cprog::buildDecidePipeline(OpPassManager &passes,
                                const VASSReachOptions &options) {
  buildSimplifyPipeline(passes);
  passes.addPass(createVASSReach(options));
}

void cprog::buildZVASSPipeline(OpPassManager &passes) {
  buildVASSPipeline(passes);
  passes.addPass(createVASSFuse());
  passes.addPass(createVASSDeferGuards());
  passes.addPass(createVASSReduceMonoid());
}

void cprog::buildOneCounterPipeline(OpPassManager &passes) {
  buildSimplifyPipeline(passes);
  passes.addPass(createVASSToOneCounter());
}

void cprog::buildLLVMPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToStd());
  passes.addPass(createConvertFuncToLLVMPass({.useBarePtrCallConv = true}));
  passes.addPass(createFinalizeMemRefToLLVMConversionPass());
  passes.addPass(createArithToLLVMConversionPass());
  passes.addPass(createConvertControlFlowToLLVMPass());
  passes.addPass(createReconcileUnrealizedCastsPass());
}

void cprog::registerPasses() {
  registerConversionPasses();
  registerTransformsPasses();
  registerAnalysisPasses();
  using Pipeline = PassPipelineRegistration<>;
  Pipeline vass("cprog-to-vass", "Lowers to systems without dead states",
                buildVASSPipeline);
  Pipeline simplify("cprog-simplify", "Lowers to small systems",
                    buildSimplifyPipeline);
  Pipeline relax("cprog-relax", "Lowers to the integer relaxation",
                 buildRelaxPipeline);
  Pipeline decide("cprog-decide", "Lowers, simplifies and attaches verdicts",
                  [](OpPassManager &passes) { buildDecidePipeline(passes); });
  Pipeline zvass("cprog-to-zvass", "Lowers to identity matrices",
                 buildZVASSPipeline);
  Pipeline net("cprog-to-one-counter", "Lowers to one-counter nets",
               buildOneCounterPipeline);
  Pipeline native("cprog-to-llvm", "Lowers to the LLVM dialect",
                  buildLLVMPipeline);
}
