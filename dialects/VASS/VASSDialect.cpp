#include "cprog/Dialect/Common/Syntax.h"
#include "cprog/Dialect/VASS/VASS.h"

#include "mlir/IR/DialectImplementation.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace cprog::vass;

#include "cprog/Dialect/VASS/VASSDialect.cpp.inc"

#define GET_TYPEDEF_CLASSES
#include "cprog/Dialect/VASS/VASSTypes.cpp.inc"

#define GET_ATTRDEF_CLASSES
#include "cprog/Dialect/VASS/VASSAttrs.cpp.inc"

void VASSDialect::initialize() {
  addTypes<CounterType>();
  addAttributes<ConditionAttr, UpdateAttr>();
  addOperations<
#define GET_OP_LIST
#include "cprog/Dialect/VASS/VASSOps.cpp.inc"
      >();
}
