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

#endif // CPROG_DIALECT_VASS_VASS_H
