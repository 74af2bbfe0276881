// RUN: cprog-opt %s --cprog-decide | FileCheck %s
// RUN: cprog-opt %s --convert-cprog-to-std | FileCheck %s --check-prefix=STD

// CHECK:      func.func @untouched
// CHECK-NEXT:   arith.constant 1
// CHECK-NEXT:   arith.constant 1
// STD: func.func @untouched
func.func @untouched() {
  %a = arith.constant 1 : i32
  %b = arith.constant 1 : i32
  return
}

// CHECK: vass.system @first {{.*}}verdict = "reachable"
// STD: func.func @cprog_first
cprog.program @first {
}

module @inner {
  // CHECK: vass.system @second {{.*}}verdict = "unreachable"
  // STD: func.func @cprog_second
  cprog.program @second {
    cprog.assume false
  }
}
