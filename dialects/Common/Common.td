// What the cprog and vass dialects have in common.

#ifndef CPROG_COMMON_TD
#define CPROG_COMMON_TD

include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/OpAsmInterface.td"
include "mlir/IR/OpBase.td"
include "mlir/IR/SymbolInterfaces.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

class CounterTypeBase<Dialect dialect> : TypeDef<dialect, "Counter"> {
  let mnemonic = "counter";
  let summary = "a handle to a counter";
}

class ConditionAttrBase<Dialect dialect> : AttrDef<dialect, "Condition"> {
  let mnemonic = "condition";
  let summary = "a Boolean combination of linear comparisons";
  let description = [{
    `v0`, `v1`, ... are the operands of the operation that holds the attribute.
    The relations are `eq`, `ne`, `le` and `ge`, as in `v0 ge 1 and v0 ne v1`.
  }];
  let parameters = (ins
    AttrParameter<"::cprog::Condition", "", "const ::cprog::Condition &">:$value);
  let assemblyFormat = "`<` custom<Numbered>($value) `>`";
}

class UpdateAttrBase<Dialect dialect> : AttrDef<dialect, "Update"> {
  let mnemonic = "update";
  let summary = "a simultaneous affine assignment";
  let description = [{
    The rows of the matrix and vector that differ from the identity. `v0`,
    `v1`, ... are the operands of the operation that holds the attribute.
  }];
  let parameters = (ins
    AttrParameter<"::cprog::Update", "", "const ::cprog::Update &">:$value);
  let assemblyFormat = "`<` custom<Numbered>($value) `>`";
}

#endif // CPROG_COMMON_TD
