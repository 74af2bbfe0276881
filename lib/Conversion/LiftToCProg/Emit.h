#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_EMIT_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_EMIT_H

#include "Flow.h"

#include "cprog/Conversion/Lift.h"

namespace cprog::lift {

/// Appends the flow to the module as a program with labels and gotos. Those of
/// the assertions that no run reaches stand after its end.
Lifted emit(const Flow &flow, llvm::ArrayRef<Statement> assertions,
            LiftGoal goal, mlir::ModuleOp module, llvm::StringRef name);

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_EMIT_H
