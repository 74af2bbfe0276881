#ifndef CPROG_PIPELINES_PASSES_H
#define CPROG_PIPELINES_PASSES_H

#include "mlir/Pass/Pass.h"

namespace cprog {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "cprog/Pipelines/Passes.h.inc"

} // namespace cprog

#endif // CPROG_PIPELINES_PASSES_H
