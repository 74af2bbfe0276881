#include "ReadEquations.h"

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Import/Import.h"

using namespace mlir;
using namespace cprog;

namespace {

struct ReadEquationsPass
    : PassWrapper<ReadEquationsPass, OperationPass<ModuleOp>> {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(ReadEquationsPass)

  ReadEquationsPass() = default;
  ReadEquationsPass(const ReadEquationsPass &other) : PassWrapper(other) {}

  StringRef getArgument() const override { return "cprog-read-equations"; }
  StringRef getDescription() const override {
    return "Appends the equations of a file, for cprog-compare";
  }
  void getDependentDialects(DialectRegistry &registry) const override {
    registry.insert<CProgDialect>();
  }

  LogicalResult read() {
    ModuleOp module = getOperation();
    if (module.lookupSymbol(name))
      return emitError(module.getLoc(), "the name @") << name << " is taken";
    llvm::ErrorOr<Source> source = Source::open(file);
    if (!source)
      return emitError(module.getLoc(), "the equations '")
             << file << "': " << describeOpenError(source.getError());
    return success(importEquations(*source, module, name).has_value());
  }

  void runOnOperation() override {
    if (failed(read()))
      signalPassFailure();
  }

  Option<std::string> file{*this, "file", llvm::cl::desc("A .dioph file")};
  Option<std::string> name{*this, "name", llvm::cl::init("equations"),
                           llvm::cl::desc("The name of the new program")};
};

} // namespace

std::unique_ptr<Pass> cprog::createReadEquations(StringRef file,
                                                 StringRef name) {
  auto pass = std::make_unique<ReadEquationsPass>();
  pass->file = file.str();
  pass->name = name.str();
  return pass;
}
