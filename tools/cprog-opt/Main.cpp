#include "cprog/Import/Import.h"
#include "cprog/Pipelines/Pipelines.h"

#include "mlir/Tools/mlir-opt/MlirOptMain.h"
#include "mlir/Transforms/Passes.h"

using namespace mlir;

int main(int argc, char **argv) {
  DialectRegistry registry;
  cprog::registerCodeDialects(registry);
  cprog::registerDialects(registry);
  registerTransformsPasses();
  cprog::registerPasses();
  return asMainReturnCode(
      MlirOptMain(argc, argv, "Runs passes on counter programs\n", registry));
}
