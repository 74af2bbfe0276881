#ifndef CPROG_PIPELINES_PASSES_TD
#define CPROG_PIPELINES_PASSES_TD

include "mlir/Pass/PassBase.td"

def CProgDischargeAsserts : Pass<"cprog-discharge-asserts"> {
  let summary = "Erases each `cf.assert` that is proved never to fail";
  let description = [{
    It changes nothing else, so run `canonicalize` afterwards to drop the
    conditions. A remark says what was proved. A warning gives arguments on which
    an assertion that stays does fail.

    On a module it looks into the functions that are called, and proves the
    assertions of a private one for the calls that there are. On a function it reads
    nothing else. Its budget is work, so its output does not depend on the machine's
    load or on threads.

    ```mlir
    func.func @clear(%data: memref<?xi32>, %value: i32) {
      %c0 = arith.constant 0 : index
      %c1 = arith.constant 1 : index
      %n = memref.dim %data, %c0 : memref<?xi32>
      scf.for %i = %c0 to %n step %c1 {
        %inside = arith.cmpi ult, %i, %n : index
        cf.assert %inside, "out of bounds"
        memref.store %value, %data[%i] : memref<?xi32>
      }
      return
    }
    ```
  }];
  let options = [
    Option<"effort", "effort", "unsigned", "100",
           "The work for each assertion, in units of about a millisecond">,
    Option<"remarks", "remarks", "bool", "true", "Say what was proved">,
    Option<"warnings", "warnings", "bool", "true",
           "Say on which arguments an assertion fails">
  ];
  let statistics = [
    Statistic<"erased", "erased", "Assertions that cannot fail">,
    Statistic<"failing", "failing", "Assertions that can fail">,
    Statistic<"open", "open", "Assertions that stay undecided">
  ];
}

#endif // CPROG_PIPELINES_PASSES_TD
