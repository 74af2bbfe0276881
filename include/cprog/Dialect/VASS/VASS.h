#ifndef CPROG_DIALECT_VASS_VASS_H
#define CPROG_DIALECT_VASS_VASS_H

#include "cprog/Dialect/Common/CounterTable.h"
#include "cprog/Math/Place.h"

#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/OpDefinition.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/IR/SymbolTable.h"

#include "cprog/Dialect/VASS/VASSDialect.h.inc"

#define GET_TYPEDEF_CLASSES
#include "cprog/Dialect/VASS/VASSTypes.h.inc"

#define GET_ATTRDEF_CLASSES
#include "cprog/Dialect/VASS/VASSAttrs.h.inc"

#define GET_OP_CLASSES
#include "cprog/Dialect/VASS/VASSOps.h.inc"

namespace cprog::vass {

/// The attribute of a system that gives, by the name of a counter of its
/// source, the counter in which that one's value ends.
inline constexpr llvm::StringLiteral endsName = "vass.ends";

} // namespace cprog::vass

#endif // CPROG_DIALECT_VASS_VASS_H
