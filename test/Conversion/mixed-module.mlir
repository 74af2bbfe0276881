// RUN: cprog-opt %s --cprog-decide=strict | FileCheck %s
// RUN: cprog-opt %s --convert-cprog-to-std | FileCheck %s --check-prefix=STD
// RUN: cprog-opt %s --cprog-to-llvm | FileCheck %s --check-prefix=LLVM
// RUN: sed s/@untouched/@cprog_first/ %s | not cprog-opt --cprog-to-llvm 2>&1 | grep "the symbol 'cprog_first' is taken"

// CHECK:      func.func @untouched
// CHECK-NEXT:   arith.constant 1
// CHECK-NEXT:   arith.constant 1
// STD: func.func @untouched
// LLVM:      module {
// LLVM-NEXT: func.func @untouched
// LLVM-NEXT:   arith.constant 1
func.func @untouched() {
  %a = arith.constant 1 : i32
  %b = arith.constant 1 : i32
  return
}

// CHECK: vass.system @first {{.*}}verdict = "reachable"
// STD: func.func @cprog_first
// LLVM: llvm.func @cprog_first
cprog.program @first {
}

module @inner {
  // CHECK: vass.system @second {{.*}}verdict = "unreachable"
  // STD: func.func @cprog_second
  // LLVM: module @inner {
  // LLVM-NEXT: llvm.func @cprog_second
  cprog.program @second {
    cprog.assume false
  }
}
