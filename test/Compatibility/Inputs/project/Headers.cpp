// Includes every header of format version 1, and works through its layers.

#include "cprog/Analysis/Passes.h"
#include "cprog/Analysis/Results.h"
#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/CProg/ControlFlow.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Dialect/Common/CounterTable.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Dialect/Common/Syntax.h"
#include "cprog/Dialect/VASS/SystemBuilder.h"
#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/Execution/NativeProgram.h"
#include "cprog/Export/Export.h"
#include "cprog/Export/Report.h"
#include "cprog/Import/Import.h"
#include "cprog/Import/Limits.h"
#include "cprog/Import/Source.h"
#include "cprog/Math/Budget.h"
#include "cprog/Math/Condition.h"
#include "cprog/Math/Graph.h"
#include "cprog/Math/Integer.h"
#include "cprog/Math/IntegerProgram.h"
#include "cprog/Math/Interval.h"
#include "cprog/Math/Lattice.h"
#include "cprog/Math/LinearExpr.h"
#include "cprog/Math/Monoid.h"
#include "cprog/Math/Numbering.h"
#include "cprog/Math/PermutationGroup.h"
#include "cprog/Math/Place.h"
#include "cprog/Math/Polynomials.h"
#include "cprog/Math/Progression.h"
#include "cprog/Math/ReducedBasis.h"
#include "cprog/Math/SharedLibrary.h"
#include "cprog/Math/Simplex.h"
#include "cprog/Math/Update.h"
#include "cprog/Math/Vector.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/Runtime.h"
#include "cprog/Solver/Classify.h"
#include "cprog/Solver/MonoidProduct.h"
#include "cprog/Solver/OneCounter.h"
#include "cprog/Solver/Run.h"
#include "cprog/Solver/RunFormula.h"
#include "cprog/Solver/Smt.h"
#include "cprog/Solver/Solver.h"
#include "cprog/Solver/System.h"
#include "cprog/Transforms/Passes.h"

using namespace cprog;

int main() {
  mlir::DialectRegistry registry;
  registerDialects(registry);
  registerPasses();
  mlir::MLIRContext context(registry);
  Source source("seven", "counters x; target x == 7; loop { x += 1 }");
  Imported input = importSource(source, Format::CProg, &context);
  auto program = *input.module->getOps<ProgramOp>().begin();
  Report report{"seven"};
  report.program = mirrorProgram(program);
  report.shown = {0};
  if (!NativeProgram::compile(program))
    return 1;

  mlir::PassManager passes(&context);
  buildDecidePipeline(passes, {"monoid", 60, 1, false, false, false});
  if (failed(passes.run(*input.module)))
    return 1;
  auto system = *input.module->getOps<vass::SystemOp>().begin();
  report.answer = *readVerdict(system);
  Budget budget;
  std::optional<SourceRun> run =
      replayOnSource(report.program, report.answer, budget);
  report.run = *run;
  writeJson(report, llvm::outs());
  writeCProg(readSystem(system), llvm::outs());
  writeChc(readSystem(system), llvm::outs());
}
