#ifndef CPROG_CONVERSION_PASSES_H
#define CPROG_CONVERSION_PASSES_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace cprog {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "cprog/Conversion/Passes.h.inc"

} // namespace cprog

#endif // CPROG_CONVERSION_PASSES_H
