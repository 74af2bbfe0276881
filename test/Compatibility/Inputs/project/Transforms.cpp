// Links every pass on `vass` with the one target that offered them.

#include "cprog/Transforms/Passes.h"

int main() {
  cprog::registerTransformsPasses();
  llvm::outs() << cprog::createVASSToOneCounter()->getArgument() << '\n';
}
