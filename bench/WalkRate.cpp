// walk-rate NET QUERY SECONDS: lets the walks on a net run for so long, and
// prints how they have ended, which tells their steps.

#include "cprog/Bridge/Bridge.h"
#include "cprog/Import/Import.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/Portfolio/Routes.h"

using namespace mlir;
using namespace cprog;

static std::optional<System> readQuestion(const Source &net,
                                          const Source &query) {
  DialectRegistry registry;
  registerDialects(registry);
  MLIRContext context(registry);
  DiagnosticPrinter diagnostics(&context, net, llvm::errs());
  Imported input = importSource(net, Format::Pnml, &context);
  auto queries =
      input.module ? importQueries(query, *input.net, &context) : std::nullopt;
  if (!queries)
    return std::nullopt;
  setTarget(&input.module->getBody()->front(), queries->front().target,
            input.module->getLoc());
  PassManager passes(&context);
  buildVASSPipeline(passes);
  if (failed(passes.run(*input.module)))
    return std::nullopt;
  return readSystem(*input.module->getOps<vass::SystemOp>().begin());
}

int main(int argc, char **argv) {
  double seconds = 0;
  std::optional<System> system;
  if (argc == 4 && !StringRef(argv[3]).getAsDouble(seconds))
    if (auto net = Source::open(argv[1]), query = Source::open(argv[2]);
        net && query)
      system = readQuestion(*net, *query);
  if (!system) {
    llvm::errs() << "usage: walk-rate NET.pnml QUERY.xml SECONDS\n";
    return 1;
  }
  Problem problem(std::make_shared<const System>(std::move(*system)));
  for (const Engine &engine : findRoute("walk")->engines) {
    Budget budget = Budget::forSeconds(seconds);
    if (engine.promise(problem.shape()) != Promise::None)
      llvm::outs() << engine.run(problem, budget).reason << '\n';
  }
  return 0;
}
