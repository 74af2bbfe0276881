// An input is refused with an error, or else it verifies, lifts, lowers, and
// can be written and read back. After a net may come a form feed and formulas.

#include "Target.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Export/Export.h"
#include "cprog/Import/Import.h"
#include "cprog/Import/Net.h"
#include "cprog/Pipelines/Pipelines.h"

#include "mlir/IR/Verifier.h"

using namespace mlir;
using namespace cprog;

static void require(bool holds, StringRef claim, StringRef text = "") {
  if (holds)
    return;
  llvm::errs() << text << "\nfailed: " << claim << '\n';
  std::abort();
}

static void readBack(MLIRContext &context, Format format,
                     function_ref<void(raw_ostream &)> write) {
  std::string text, errors;
  llvm::raw_string_ostream os(text), errorStream(errors);
  write(os);
  Source source("output", text);
  DiagnosticPrinter diagnostics(&context, source, errorStream);
  bool isRead =
      static_cast<bool>(importSource(source, format, &context).module);
  require(isRead || StringRef(errors).contains("the limit is"),
          "the output reads back", text + errors);
}

static void askFormulas(const Imported &input, StringRef text) {
  ModuleOp module = *input.module;
  Source source("formulas", text);
  DiagnosticPrinter diagnostics(module.getContext(), source, llvm::nulls());
  auto queries = importQueries(source, *input.net, module.getContext());
  require(!queries != diagnostics.firstError().empty(),
          "a refusal of formulas comes with an error");
  constexpr size_t mostTerms = 3000;
  if (queries && queries->back().target.size() <= mostTerms)
    setTarget(&module.getBody()->front(), queries->back().target,
              module.getLoc());
}

static void writeAsNet(const Imported &input) {
  OwningOpRef<ModuleOp> module = input.module.get().clone();
  PassManager passes(module->getContext());
  passes.addPass(createConvertCProgToVASS());
  require(succeeded(passes.run(*module)), "the net lowers");
  System system = readSystem(*module->getOps<vass::SystemOp>().begin());
  std::string text;
  llvm::raw_string_ostream output(text);
  if (succeeded(writePnml(system, input.net.get(), module->getLoc(), output)))
    readBack(*module->getContext(), Format::Pnml,
             [&](raw_ostream &os) { os << text; });
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  DialectRegistry registry;
  registerDialects(registry);
  registerCodeDialects(registry);
  MLIRContext context(registry, MLIRContext::Threading::DISABLED);
  context.printOpOnDiagnostic(false);
  Format format = *formatNamed(fuzzedFormat);
  StringRef text(reinterpret_cast<const char *>(data), size), formulas;
  if (llvm::is_contained({Format::Pnml, Format::Lola, Format::Tts}, format))
    std::tie(text, formulas) = text.split('\f');
  Source source("input", text);
  DiagnosticPrinter diagnostics(&context, source, llvm::nulls());
  Imported input = importSource(source, format, &context);
  require(!input.module != diagnostics.firstError().empty(),
          "a refusal comes with an error");
  // Larger expansions only slow the search down.
  constexpr size_t mostOperations = 3000;
  size_t operations = 0;
  if (input.module)
    input.module->walk([&](Operation *) { ++operations; });
  if (!input.module || operations > mostOperations)
    return 0;
  ModuleOp module = *input.module;
  if (input.net) {
    askFormulas(input, formulas);
    writeAsNet(input);
  }
  // A comparison takes no unknown exponent.
  if (input.equations && input.equations->powers.empty()) {
    OwningOpRef<ModuleOp> compared = ModuleOp::create(module.getLoc());
    bool isRead = importEquations(source, *compared, "equations").has_value();
    require(isRead
                ? succeeded(verify(*compared))
                : StringRef(diagnostics.firstError()).contains("the limit is"),
            "the equations verify", diagnostics.firstError());
    readBack(context, Format::Mlir,
             [&](raw_ostream &os) { compared->print(os); });
  }
  require(succeeded(verify(module)), "the input verifies",
          diagnostics.firstError());
  PassManager lifting(&context);
  lifting.addPass(createLiftToCProg());
  if (failed(lifting.run(module))) {
    require(StringRef(diagnostics.firstError()).contains("no public function"),
            "it lifts", diagnostics.firstError());
    return 0;
  }
  readBack(context, Format::Mlir, [&](raw_ostream &os) { module.print(os); });
  for (ProgramOp program : module.getOps<ProgramOp>())
    readBack(context, Format::CProg,
             [&](raw_ostream &os) { writeCProg(program, os); });
  PassManager passes(&context);
  buildSimplifyPipeline(passes);
  buildReducePipeline(passes);
  require(succeeded(passes.run(module)), "it lowers", diagnostics.firstError());
  readBack(context, Format::Mlir, [&](raw_ostream &os) { module.print(os); });
  for (vass::SystemOp system : module.getOps<vass::SystemOp>())
    readBack(context, Format::CProg,
             [&](raw_ostream &os) { writeCProg(readSystem(system), os); });
  return 0;
}
