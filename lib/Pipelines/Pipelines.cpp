#include "cprog/Pipelines/Pipelines.h"

#include "ReadEquations.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/Pipelines/Passes.h"
#include "cprog/Transforms/Passes.h"

#include "mlir/Pass/PassRegistry.h"

using namespace mlir;

void cprog::registerDialects(DialectRegistry &registry) {
  registry.insert<CProgDialect, vass::VASSDialect>();
}

void cprog::buildVASSPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToVASS());
  passes.addPass(createVASSRemoveDead({.keepCounters = true}));
}

static void addShrinking(OpPassManager &passes) {
  passes.addPass(cprog::createVASSRemoveDead());
  passes.addPass(cprog::createVASSFuse());
}

void cprog::buildOriginPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToVASS());
  passes.addPass(createVASSStartTrail({.certify = true}));
}

void cprog::buildSimplifyPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToVASS());
  addShrinking(passes);
  passes.addPass(createVASSSolveInputs());
  passes.addPass(createVASSSplitStates());
  passes.addPass(createVASSRemoveQuotients());
  addShrinking(passes);
  passes.addPass(createVASSClearDead());
}

void cprog::buildReducePipeline(OpPassManager &passes) {
  passes.addPass(createVASSReduceNet());
  passes.addPass(createVASSRemoveDead());
}

void cprog::buildRelaxPipeline(OpPassManager &passes) {
  passes.addPass(createCProgRelaxNaturals());
  passes.addPass(createConvertCProgToVASS());
  passes.addPass(createVASSRelax());
}

void cprog::buildDecidePipeline(OpPassManager &passes,
                                const VASSReachOptions &options) {
  if (options.certify)
    buildOriginPipeline(passes);
  buildSimplifyPipeline(passes);
  passes.addPass(createVASSReach(options));
}

void cprog::buildEncodesPipeline(OpPassManager &passes, StringRef file,
                                 const CProgCompareOptions &options) {
  passes.addPass(createReadEquations(file, options.equations));
  passes.addPass(createCProgCompare(options));
}

void cprog::buildZVASSPipeline(OpPassManager &passes) {
  buildVASSPipeline(passes);
  passes.addPass(createVASSFuse());
  passes.addPass(createVASSRemoveInputs());
  passes.addPass(createVASSDeferGuards());
  passes.addPass(createVASSReduceMonoid());
}

void cprog::buildOneCounterPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToVASS());
  addShrinking(passes);
  passes.addPass(createVASSToOneCounter());
}

void cprog::buildLLVMPipeline(OpPassManager &passes) {
  passes.addPass(createConvertCProgToLLVM());
}

namespace {

/// Those that `vass-reach` and `cprog-compare` share, and a pipeline can use.
template <typename Derived>
struct SolvingOptions : PassPipelineOptions<Derived> {
  template <typename T>
  using Option = detail::PassOptions::Option<T>;

  template <typename T>
  Option<T> like(StringRef name, const T &initial) {
    return {*this, name, llvm::cl::desc("As for the last pass"),
            llvm::cl::init(initial)};
  }

  template <typename OfPass>
  OfPass forPass() const {
    return {.route = route,
            .timeout = timeout,
            .threads = threads,
            .explain = explain,
            .certify = certify,
            .strict = strict,
            .growingRepeats = growingRepeats};
  }

  cprog::VASSReachOptions defaults;
  Option<std::string> route = like("route", defaults.route);
  Option<double> timeout = like("timeout", defaults.timeout);
  Option<unsigned> threads = like("threads", defaults.threads);
  Option<bool> explain = like("explain", defaults.explain);
  Option<bool> certify = like("certify", defaults.certify);
  Option<bool> strict = like("strict", defaults.strict);
  Option<bool> growingRepeats =
      like("growing-repeats", defaults.growingRepeats);

private:
  SolvingOptions() = default;
  friend Derived;
};

struct DecideOptions : SolvingOptions<DecideOptions> {
  Option<bool> equations = like("equations", defaults.equations);
  Option<bool> each = like("each", defaults.each);
  Option<double> effort = like("effort", defaults.effort);
};

struct EncodesOptions : SolvingOptions<EncodesOptions> {
  Option<std::string> file{*this, "file", llvm::cl::desc("The .dioph file")};
};

} // namespace

static void buildDecideFromText(OpPassManager &passes,
                                const DecideOptions &options) {
  auto reach = options.forPass<cprog::VASSReachOptions>();
  reach.equations = options.equations;
  reach.each = options.each;
  reach.effort = options.effort;
  cprog::buildDecidePipeline(passes, reach);
}

static void buildEncodesFromText(OpPassManager &passes,
                                 const EncodesOptions &options) {
  cprog::buildEncodesPipeline(passes, options.file,
                              options.forPass<cprog::CProgCompareOptions>());
}

void cprog::registerPasses() {
  registerConversionPasses();
  registerTransformsPasses();
  registerAnalysisPasses();
  registerPipelinesPasses();
  registerPass([] { return createReadEquations("", "equations"); });
  using Pipeline = PassPipelineRegistration<>;
  Pipeline vass("cprog-to-vass", "Lowers to systems without dead states",
                buildVASSPipeline);
  Pipeline simplify("cprog-simplify", "Lowers to small systems",
                    buildSimplifyPipeline);
  Pipeline reduce("cprog-reduce", "Shrinks the systems that are Petri nets",
                  buildReducePipeline);
  Pipeline relax("cprog-relax", "Lowers to the integer relaxation",
                 buildRelaxPipeline);
  PassPipelineRegistration<DecideOptions> decide(
      "cprog-decide", "Lowers, simplifies and attaches verdicts",
      buildDecideFromText);
  PassPipelineRegistration<EncodesOptions> encodes(
      "cprog-encodes", "Compares with the equations in a file",
      buildEncodesFromText);
  Pipeline zvass("cprog-to-zvass", "Lowers to identity matrices",
                 buildZVASSPipeline);
  Pipeline net("cprog-to-one-counter", "Lowers to one-counter nets",
               buildOneCounterPipeline);
  Pipeline native("cprog-to-llvm", "Lowers to the LLVM dialect",
                  buildLLVMPipeline);
}
