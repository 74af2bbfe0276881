#ifndef CPROG_CONVERSION_PASSES_TD
#define CPROG_CONVERSION_PASSES_TD

include "mlir/Pass/PassBase.td"

def ConvertCProgToVASS : Pass<"convert-cprog-to-vass", "::mlir::ModuleOp"> {
  let summary = "Lowers each program to an affine Z-VASS with guards";
  let description = [{
    Straight-line code becomes one transition, and a state stands wherever
    paths meet or part. A square or a product becomes a guarded loop, and `havoc`
    and quotients become inputs.

    An assertion becomes a transition to the end, whose last choice is `failure`.
    The way past it has no guard: a run that breaks the assertion there has failed
    earlier, so the verdict is the same. The target then is the guard of one more
    transition to the end.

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
  let options = [
    Option<"keepLabels", "keep-labels", "bool", "false",
           "Give each label that the start reaches a state of its own">
  ];
  let dependentDialects = ["::cprog::vass::VASSDialect"];
}

def ConvertVASSToCProg : Pass<"convert-vass-to-cprog", "::mlir::ModuleOp"> {
  let summary = "Raises each system to a program with labels and gotos";
  let description = [{
    A state becomes a label, and the transitions that leave it the branches of
    a `choose`, in their order. In the target's state a last branch halts.

    ```mlir
    vass.system @seven {
      %x = vass.counter "x"
      vass.state @p
      vass.init @p where %x == 0
      vass.target @p where %x == 7
      vass.transition @p -> @p do %x = %x + 1
    }
    ```
  }];
  let dependentDialects = ["::cprog::CProgDialect"];
}

def ConvertCProgToMonogenic
    : Pass<"convert-cprog-to-monogenic", "::mlir::ModuleOp"> {
  let summary = "Lowers each program to a system with one matrix and no guard";
  let description = [{
    The construction of section 7.2. Outside cycles, a value moves to a fresh
    counter in a loop, and the target tests the old counter for zero. Each
    squaring, and each loop with a matrix, gets a block of fresh counters, and
    the shared matrix acts on all the blocks.

    A top-level counter starts in the counter that has its name. The attribute
    `vass.ends` names the counter in which it ends, if that is another.

    It fails on a guard, a quotient or a product inside a cycle, on two matrices
    in one cycle, and on a matrix that loses information before another is used.

    ```mlir
    cprog.program @nine {
      %s = cprog.counter "s"
      %t = cprog.counter "t"
      cprog.init %s >= 0
      cprog.target %t == 9
      cprog.square %s into %t
    }
    ```
  }];
  let dependentDialects = ["::cprog::vass::VASSDialect"];
}

def ConvertCProgToStd : Pass<"convert-cprog-to-std", "::mlir::ModuleOp"> {
  let summary = "Lowers each program to an executable function";
  let description = [{
    The program `@p` becomes the function `@cprog_p`, whose interface is in
    `cprog/Runtime.h`. Arithmetic runs in a type wide enough to be exact, and a
    result that does not fit its 64-bit counter is reported.

    ```mlir
    cprog.program @doubling {
      %x = cprog.counter "x"
      cprog.loop {
        cprog.update %x = 2 * %x + 1
      }
    }
    ```
  }];
  let dependentDialects = [
    "::mlir::arith::ArithDialect", "::mlir::cf::ControlFlowDialect",
    "::mlir::func::FuncDialect", "::mlir::memref::MemRefDialect"
  ];
}

def ConvertCProgToLLVM : Pass<"convert-cprog-to-llvm", "::mlir::ModuleOp"> {
  let summary = "Lowers each program to a function in the LLVM dialect";
  let description = [{
    It is `convert-cprog-to-std` and upstream's conversions, on the programs
    alone. Other functions of the module stay as they are.

    ```mlir
    cprog.program @doubling {
      %x = cprog.counter "x"
      cprog.loop {
        cprog.update %x = 2 * %x + 1
      }
    }
    ```
  }];
}

def LiftToCProg : Pass<"lift-to-cprog", "::mlir::ModuleOp"> {
  let summary = "Replaces functions by programs that fail the same assertions";
  let description = [{
    Takes `func`, `cf`, `scf`, `affine`, `arith`, `index` and `llvm`, as
    [Other people's code](../mlir.md#what-is-modelled) describes. There is one
    program for `entry`, else for `main`, else for each public function. All of the
    module goes but its programs and systems.

    A remark names each value that is not modelled and matters. The program has a
    `cprog.havoc` for it, so it may have runs that the code has not;
    `cprog-avoid-unmodelled` removes those.

    | Attribute | On | Meaning |
    | --- | --- | --- |
    | `cprog.unmodelled` | `havoc` | What is not modelled. |
    | `cprog.computed` | `havoc` | The other counters decide that value. |
    | `cprog.bound` | `assume` | It only keeps a `havoc` within its type. |
    | `cprog.defined` | `assume` | Without it the behaviour is undefined. |
    | `cprog.wrap` | `update` | It keeps the low bits, and no test reads others. |
    | `cprog.branches` | a choice | The words of each way in a trace. |
    | `cprog.word` | `counter` | Only its low bits count, read as this type. |

    ```mlir
    func.func @successor(%x: i8) {
      %one = arith.constant 1 : i8
      %next = arith.addi %x, %one : i8
      %grows = arith.cmpi sgt, %next, %x : i8
      cf.assert %grows, "it wrapped"
      return
    }
    ```
  }];
  let options = [
    Option<"entry", "entry", "std::string", "", "The function in which runs start">,
    Option<"join", "join", "bool", "false",
           "Make one program, whose runs start in any of the entries">
  ];
  let dependentDialects = ["::cprog::CProgDialect"];
}

def CProgIdealise : Pass<"cprog-idealise", "::mlir::ModuleOp"> {
  let summary = "Lets a lifted program compute over the integers";
  let description = [{
    Erases the statements with `cprog.defined` or `cprog.wrap`, and the updates that
    no test depends on. Without them the invariants are simpler. The result has
    every run that the program has, with the same choices, and may have more.

    ```mlir
    cprog.program @count {
      %x = cprog.counter "x"
      cprog.loop {
        cprog.assume %x <= 126 {cprog.defined}
        cprog.update %x = %x + 1
      }
      cprog.assert %x >= 0
    }
    ```
  }];
}

def CProgAvoidUnmodelled : Pass<"cprog-avoid-unmodelled", "::mlir::ModuleOp"> {
  let summary = "Keeps the runs of a lifted program that no unmodelled value steers";
  let description = [{
    A run blocks where a test reads a value that comes from a `cprog.havoc` with
    `cprog.unmodelled`. An `assume` with `cprog.bound` or `cprog.defined` is no such
    test. The runs that are left have the same choices as before.

    ```mlir
    cprog.program @load {
      %x = cprog.counter "x"
      cprog.havoc %x {cprog.unmodelled = "a load from memory"}
      cprog.assert %x >= 0
    }
    ```
  }];
}

def CProgKeepProperties : Pass<"cprog-keep-properties", "::mlir::ModuleOp"> {
  let summary = "Asks about only some assertions, or only the target";
  let description = [{
    A property is `target`, or the `LINE:COLUMN` of an assertion. The assertions
    that are not asked about go. Those that are assumed leave a `cprog.assume`, so
    that a run counts only if they have not failed.

    ```mlir
    cprog.program @two {
      %x = cprog.counter "x"
      cprog.assert %x == 0
      cprog.assert %x == 1
    }
    ```
  }];
  let options = [
    ListOption<"asked", "ask", "std::string", "The properties that stay">,
    ListOption<"assumed", "assume", "std::string",
               "The assertions that no run gets past unless they hold">
  ];
}

def CProgTargetDeadlock : Pass<"cprog-target-deadlock", "::mlir::ModuleOp"> {
  let summary = "Replaces the target by a deadlock of the last loop";
  let description = [{
    The program must end in a `cprog.loop`, or in a label and a `cprog.choose` whose
    branches jump back, as a model of mist does. The new target says that no round
    can be completed. It fails if a round has a loop or a `havoc`.

    ```mlir
    cprog.program @drain {
      %x = cprog.counter "x" natural
      cprog.init %x == 3
      cprog.loop {
        cprog.update %x = %x - 2
      }
    }
    ```
  }];
}

def CProgRelaxNaturals : Pass<"cprog-relax-naturals", "::mlir::ModuleOp"> {
  let summary = "Lets natural counters go negative between the start and the end";
  let description = [{
    The first half of the integer relaxation; `vass-relax` is the second.

    ```mlir
    cprog.program @borrow {
      %x = cprog.counter "x" natural
      cprog.update %x = %x - 1
      cprog.update %x = %x + 1
    }
    ```
  }];
}

#endif // CPROG_CONVERSION_PASSES_TD
