// Builds a program in memory, lowers and decides it, and reads the verdict.

#include "cprog/Analysis/Passes.h"
#include "cprog/Analysis/Results.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"

#include "mlir/Pass/PassManager.h"

using namespace cprog;

/// Can coins of 6 and 10 pay the amount?
static void buildCoins(mlir::ModuleOp module, int64_t amount) {
  ProgramBuilder builder(module, "pay" + std::to_string(amount),
                         module.getLoc());
  unsigned paid = builder.addCounter("paid");
  LinearExpr value = LinearExpr::variable(paid);
  builder.target(Condition::compare(value, Relation::Equal, amount));
  builder.loop([&] {
    builder.choose(2, [&](unsigned branch) {
      builder.update(Update({{paid, value + (branch == 0 ? 6 : 10)}}));
    });
  });
}

int main() {
  mlir::MLIRContext context;
  mlir::OwningOpRef<mlir::ModuleOp> module =
      mlir::ModuleOp::create(mlir::UnknownLoc::get(&context));
  buildCoins(*module, 14);
  buildCoins(*module, 16);

  mlir::PassManager passes(&context);
  passes.addPass(createConvertCProgToVASS());
  passes.addPass(createVASSReach());
  if (failed(passes.run(*module)))
    return 1;

  for (vass::SystemOp system : module->getOps<vass::SystemOp>())
    llvm::outs() << system.getSymName() << ": "
                 << nameOf(readVerdict(system)->verdict) << '\n';
}
