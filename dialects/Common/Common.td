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

def InputsParameter : AttrParameter<"::cprog::Inputs", "",
                                    "::llvm::ArrayRef<::cprog::Input>"> {
  let cppStorageType = "::cprog::Inputs";
}

class ConditionAttrBase<Dialect dialect> : AttrDef<dialect, "Condition"> {
  let mnemonic = "condition";
  let summary = "a Boolean combination of linear comparisons";
  let description = [{
    `v0`, `v1`, ... are the operands of the operation that holds the attribute.
    The relations are `eq`, `ne`, `le` and `ge`, as in `v0 ge 1 and v0 ne v1`.
    `with` introduces inputs, as in `v0 eq 2 * in0 with in0 = v0 floordiv 2`.
  }];
  let parameters = (ins
    AttrParameter<"::cprog::Condition", "", "const ::cprog::Condition &">:$value,
    InputsParameter:$inputs);
  let builders = [AttrBuilder<(ins "const ::cprog::Condition &":$value),
    "return $_get($_ctxt, value, ::cprog::Inputs());">];
  let assemblyFormat = "`<` custom<Numbered>($value, $inputs) `>`";
}

class UpdateAttrBase<Dialect dialect> : AttrDef<dialect, "Update"> {
  let mnemonic = "update";
  let summary = "a simultaneous affine assignment";
  let description = [{
    The rows of the matrix and vector that differ from the identity. `v0`,
    `v1`, ... are the operands of the operation that holds the attribute, and
    `with` introduces inputs.
  }];
  let parameters = (ins
    AttrParameter<"::cprog::Update", "", "const ::cprog::Update &">:$value,
    InputsParameter:$inputs);
  let builders = [AttrBuilder<(ins "const ::cprog::Update &":$value),
    "return $_get($_ctxt, value, ::cprog::Inputs());">];
  let assemblyFormat = "`<` custom<Numbered>($value, $inputs) `>`";
}

#endif // CPROG_COMMON_TD
