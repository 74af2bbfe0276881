#ifndef CPROG_TRANSFORMS_PASSES_H
#define CPROG_TRANSFORMS_PASSES_H

#include "mlir/Pass/Pass.h"

namespace cprog {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "cprog/Transforms/Passes.h.inc"

} // namespace cprog

#endif // CPROG_TRANSFORMS_PASSES_H
