#ifndef CPROG_LIB_CONVERSION_CPROGTOSTD_CPROGTOSTD_H
#define CPROG_LIB_CONVERSION_CPROGTOSTD_CPROGTOSTD_H

#include "cprog/Dialect/CProg/CProg.h"

namespace cprog {

/// The name of the program's function. Fails if a symbol beside it has that.
mlir::FailureOr<std::string> functionNameFor(ProgramOp program);

} // namespace cprog

#endif // CPROG_LIB_CONVERSION_CPROGTOSTD_CPROGTOSTD_H
