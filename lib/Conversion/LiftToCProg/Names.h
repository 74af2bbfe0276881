#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_NAMES_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_NAMES_H

#include "Flow.h"

#include "mlir/IR/Value.h"

namespace cprog::lift {

/// The innermost position in that file, or in any if the file is null.
mlir::FileLineColLoc findPosition(mlir::Location location,
                                  mlir::StringAttr file);

/// A variable for the value, with the name and the sign that the debug
/// information or the location gives it.
Variable variableFor(mlir::Value value, unsigned bits,
                     llvm::StringRef fallback);

struct Declaration {
  Variable variable;
  /// Null if that is not known.
  mlir::LocationAttr at;
  /// Whether only 0 and 1 are values of its type.
  bool isTruth = false;
};

/// The integer at an offset in the memory of an allocation or a global.
Declaration declarationAt(mlir::Operation *object, int64_t offset,
                          unsigned bits);

/// For people. It leaves the widths out.
std::string textOf(const Term &term, const Flow &flow);

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_NAMES_H
