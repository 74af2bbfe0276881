// The cprog dialect: counter programs, one operation per source construct.

#ifndef CPROG_DIALECT_TD
#define CPROG_DIALECT_TD

include "Common/Common.td"


def CProg_Dialect : Dialect {
  let name = "cprog";
  let cppNamespace = "::cprog";
  let summary = "Counter programs";
  let description = [{
    A counter program after constants, `for` and macros are expanded.

    Each source construct is one operation, so a diagnostic or a witness can
    point at it. A counter is an SSA handle, not an SSA value: a `goto` may
    enter any block, which no dominance rule could describe. For the same
    reason labels are names that the program resolves, and not successors.
    Expressions are attributes, so their numbers have no size limit. They are
    affine in the counters and in the *inputs* that `with` introduces, each a
    quotient or a product: `%x % 2` is `%x - 2 * in0 with in0 = %x floordiv 2`.
    `choose i in` is a `cprog.choose`, and `break` in a `for` is a `cprog.goto`.

    Canonicalisation keeps every choice, so a witness stays valid across it.
  }];
  let useDefaultAttributePrinterParser = 1;
  let useDefaultTypePrinterParser = 1;
}

def CProg_Counter : CounterTypeBase<CProg_Dialect>;
def CProg_ConditionAttr : ConditionAttrBase<CProg_Dialect>;
def CProg_UpdateAttr : UpdateAttrBase<CProg_Dialect>;

def CProg_IntegerAttr : Attr<
    CPred<"::llvm::isa<::mlir::IntegerAttr>($_self)">, "an integer"> {
  let storageType = "::mlir::IntegerAttr";
  let returnType = "::mlir::IntegerAttr";
  let convertFromStorage = "$_self";
}

// The state of the run. Whatever may block, jump or choose writes it.
def CProg_Control : Resource<"::cprog::ControlResource">;
def CProg_Steers : MemoryEffects<[MemWrite<CProg_Control>]>;

class CProg_Op<string mnemonic, list<Trait> traits = []>
    : Op<CProg_Dialect, mnemonic, traits>;

defvar InBody = ParentOneOf<[
  "ProgramOp", "LoopOp", "WhileOp", "ChooseOp", "IfOp"]>;

class CProg_Statement<string mnemonic, list<Trait> traits = []>
    : CProg_Op<mnemonic, !listconcat(traits, [InBody])>;

defvar Blocks = [NoTerminator, NoRegionArguments, SingleBlock];
defvar ConditionArguments = (ins
  Arg<Variadic<CProg_Counter>, "the counters of the condition",
      [MemRead]>:$counters,
  CProg_ConditionAttr:$condition);

def CProg_ProgramOp : CProg_Op<"program",
    !listconcat(Blocks, [IsolatedFromAbove, Symbol])> {
  let summary = "A program and its reachability question";
  let description = [{
    Asks whether a run leads from values that satisfy every `cprog.init` to
    the end of the body, with values that satisfy every `cprog.target`, or to a
    `cprog.assert` that fails. With assertions and no target, it asks only about
    the assertions.

    ```mlir
    cprog.program @seven {
      %x = cprog.counter "x"
      cprog.target %x == 7
      cprog.loop {
        cprog.update %x = %x + 1
      }
    }
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name);
  let regions = (region SizedRegion<1>:$bodyRegion);
  let assemblyFormat = "$sym_name attr-dict-with-keyword $bodyRegion";
  let hasRegionVerifier = 1;
}

def CProg_CounterOp : CProg_Op<"counter", [HasParent<"ProgramOp">,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "Declares a counter";
  let description = [{
    A statement that would leave a `natural` counter negative blocks. A `local`
    counter belongs to one use of a macro, and witnesses leave it out.

    ```mlir
    %idle = cprog.counter "idle" natural
    %n = cprog.counter "n.1" local
    ```
  }];
  let arguments = (ins StrAttr:$name, UnitAttr:$natural, UnitAttr:$local);
  let results = (outs Res<CProg_Counter, "the handle",
                          [MemAlloc, MemWrite<CProg_Control>]>:$handle);
  let assemblyFormat = [{
    $name (`natural` $natural^)? (`local` $local^)? attr-dict
  }];
}

class CProg_ConditionOp<string mnemonic, list<Trait> traits>
    : CProg_Op<mnemonic, !listconcat(traits, [CProg_Steers])> {
  let arguments = ConditionArguments;
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
}

def CProg_InitOp : CProg_ConditionOp<"init", [HasParent<"ProgramOp">]> {
  let summary = "Constrains the start";
  let description = [{
    A counter that is an operand of no `cprog.init` starts at 0. `mentions`
    lists operands that the condition leaves free.

    ```mlir
    cprog.init %x >= 1 and %x <> %y mentions(%z)
    ```
  }];
}

def CProg_TargetOp : CProg_ConditionOp<"target", [HasParent<"ProgramOp">]> {
  let summary = "Constrains the end";
  let description = [{
    ```mlir
    cprog.target %x == 2 * %y or %x <= -1
    ```
  }];
  let hasCanonicalizeMethod = 1;
}

def CProg_AssumeOp : CProg_ConditionOp<"assume", [InBody]> {
  let summary = "Blocks unless the condition holds";
  let description = [{
    ```mlir
    cprog.assume %x > %y
    ```
  }];
  let hasCanonicalizeMethod = 1;
}

def CProg_AssertOp : CProg_ConditionOp<"assert", [InBody]> {
  let summary = "Ends the run with a failure unless the condition holds";
  let description = [{
    Assertions with the same line and column are one property.

    ```mlir
    cprog.assert in0 >= %x with in0 = %x * %x
    ```
  }];
}

def CProg_WhileOp : CProg_ConditionOp<"while", !listconcat(Blocks, [InBody])> {
  let summary = "Runs the body while the condition holds";
  let description = [{
    Choice 1 runs the body and choice 0 leaves.

    ```mlir
    cprog.while %x > 0 do {
      cprog.update %x = %x - 1
    }
    ```
  }];
  let regions = (region SizedRegion<1>:$bodyRegion);
}

def CProg_IfOp : CProg_ConditionOp<"if", !listconcat(Blocks, [InBody])> {
  let summary = "Runs one of two blocks, as the condition says";
  let description = [{
    Choice 0 is `then` and choice 1 is `else`, which is optional.

    ```mlir
    cprog.if %x == 0 then {
      cprog.update %y = 1
    } else {
      cprog.update %y = 2
    }
    ```
  }];
  let regions = (region SizedRegion<1>:$thenRegion, SizedRegion<1>:$elseRegion);
}

def CProg_UpdateOp : CProg_Statement<"update",
    [DeclareOpInterfaceMethods<MemoryEffectsOpInterface>]> {
  let summary = "Assigns expressions, all in one step";
  let description = [{
    Every right-hand side reads the old values.

    ```mlir
    cprog.update %x = %y, %y = 2 * %x + 1
    cprog.update %x = in1 with in0 = %x * (%y - 1), in1 = in0 floordiv 2
    ```
  }];
  let arguments = (ins Variadic<CProg_Counter>:$counters,
                       CProg_UpdateAttr:$update);
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
  let hasCanonicalizeMethod = 1;
}

def CProg_ZeroOp : CProg_Statement<"zero", [CProg_Steers]> {
  let summary = "Blocks unless all the counters are 0";
  let description = [{
    ```mlir
    cprog.zero %x, %y
    ```
  }];
  let arguments = (ins
    Arg<Variadic<CProg_Counter>, "the counters to test", [MemRead]>:$counters);
  let assemblyFormat = "$counters attr-dict";
  let hasVerifier = 1;
}

def CProg_HavocOp : CProg_Statement<"havoc", [CProg_Steers]> {
  let summary = "Gives each counter any value";
  let description = [{
    A witness has the values, in the order of the operands.

    ```mlir
    cprog.havoc %x, %y
    ```
  }];
  let arguments = (ins
    Arg<Variadic<CProg_Counter>, "the counters to set", [MemWrite]>:$counters);
  let assemblyFormat = "$counters attr-dict";
  let hasVerifier = 1;
}

def CProg_LoopOp : CProg_Statement<"loop", !listconcat(Blocks, [CProg_Steers])> {
  let summary = "Runs the body any number of times";
  let description = [{
    Choice 1 runs the body and choice 0 leaves.

    ```mlir
    cprog.loop {
      cprog.update %x = %x + 3
    }
    ```
  }];
  let regions = (region SizedRegion<1>:$bodyRegion);
  let assemblyFormat = "attr-dict-with-keyword $bodyRegion";
}

def CProg_ChooseOp : CProg_Statement<"choose",
    !listconcat(Blocks, [CProg_Steers])> {
  let summary = "Runs one of the branches";
  let description = [{
    The choice is the number of the branch, from 0. The attributes `index` and
    `first` may say that a branch stands for a value of a name, counted from
    there.

    ```mlir
    cprog.choose {
      cprog.update %x = 0
    } or {
      cprog.halt
    }
    ```
  }];
  let regions = (region VariadicRegion<SizedRegion<1>>:$branches);
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
}

def CProg_LabelOp : CProg_Statement<"label", [CProg_Steers]> {
  let summary = "A place that `cprog.goto` can jump to";
  let description = [{
    ```mlir
    cprog.label "again"
    ```
  }];
  let arguments = (ins StrAttr:$name);
  let assemblyFormat = "$name attr-dict";
}

def CProg_GotoOp : CProg_Statement<"goto", [CProg_Steers]> {
  let summary = "Jumps to one of the labels";
  let description = [{
    The choice is the number of the label, from 0; with one label there is
    none. A jump may enter or leave any block of the program.

    ```mlir
    cprog.label "more"
    cprog.goto ["more", "done"]
    cprog.label "done"
    ```
  }];
  let arguments = (ins ConfinedAttr<StrArrayAttr, [ArrayMinCount<1>]>:$labels);
  let assemblyFormat = "$labels attr-dict";
  let hasCanonicalizeMethod = 1;
}

def CProg_HaltOp : CProg_Statement<"halt", [CProg_Steers]> {
  let summary = "Jumps to the program's end";
  let description = [{
    ```mlir
    cprog.halt
    ```
  }];
  let assemblyFormat = "attr-dict";
  let hasCanonicalizeMethod = 1;
}

class CProg_LoopJumpOp<string mnemonic>
    : CProg_Statement<mnemonic, [CProg_Steers]> {
  let assemblyFormat = "attr-dict";
  let hasVerifier = 1;
  let hasCanonicalizeMethod = 1;
}

def CProg_BreakOp : CProg_LoopJumpOp<"break"> {
  let summary = "Leaves the innermost `cprog.loop` or `cprog.while`";
  let description = [{
    ```mlir
    cprog.loop {
      cprog.break
    }
    ```
  }];
}

def CProg_ContinueOp : CProg_LoopJumpOp<"continue"> {
  let summary = "Goes to the next round of the innermost loop";
  let description = [{
    ```mlir
    cprog.loop {
      cprog.continue
    }
    ```
  }];
}

defvar Changed = Arg<CProg_Counter, "a counter", [MemRead, MemWrite]>;

class CProg_MoveOp<string mnemonic, string preposition>
    : CProg_Statement<mnemonic, [CProg_Steers]> {
  let arguments = (ins Changed:$source, Changed:$destination);
  let assemblyFormat = "$source `" # preposition # "` $destination attr-dict";
  let hasVerifier = 1;
}

def CProg_TransferOp : CProg_MoveOp<"transfer", "into"> {
  let summary = "Adds a counter to another and empties it";
  let description = [{
    Blocks if the source is negative.

    ```mlir
    cprog.transfer %x into %y
    ```
  }];
}

def CProg_RemoveOp : CProg_MoveOp<"remove", "from"> {
  let summary = "Subtracts a counter from another and empties it";
  let description = [{
    Blocks if the source is negative.

    ```mlir
    cprog.remove %x from %y
    ```
  }];
}

def CProg_SquareOp : CProg_MoveOp<"square", "into"> {
  let summary = "Adds the square of a counter to another and empties it";
  let description = [{
    Blocks if the source is negative.

    ```mlir
    cprog.square %x into %y
    ```
  }];
}

def CProg_ScaleOp : CProg_MoveOp<"scale", "into"> {
  let summary = "Adds a multiple of a counter to another and empties it";
  let description = [{
    The source's `multiply x with 6 into y`. Blocks if the source is negative.

    ```mlir
    cprog.scale %x into %y by 6 : i64
    ```
  }];
  let arguments = (ins Changed:$source, Changed:$destination,
                       CProg_IntegerAttr:$factor);
  let assemblyFormat = "$source `into` $destination `by` $factor attr-dict";
  let hasCanonicalizeMethod = 1;
  let extraClassDeclaration = [{
    Integer getFactorValue();
  }];
}

def CProg_MultiplyOp : CProg_Statement<"multiply", [CProg_Steers]> {
  let summary = "Adds the product of two counters to a third and empties both";
  let description = [{
    Blocks if either factor is negative.

    ```mlir
    cprog.multiply %x with %y into %z
    ```
  }];
  let arguments = (ins Changed:$source, Changed:$factor, Changed:$destination);
  let assemblyFormat = "$source `with` $factor `into` $destination attr-dict";
  let hasVerifier = 1;
}

#endif // CPROG_DIALECT_TD
