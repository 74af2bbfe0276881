#ifndef CPROG_ANALYSIS_PASSES_H
#define CPROG_ANALYSIS_PASSES_H

#include "mlir/Pass/Pass.h"

namespace cprog {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "cprog/Analysis/Passes.h.inc"

} // namespace cprog

#endif // CPROG_ANALYSIS_PASSES_H
