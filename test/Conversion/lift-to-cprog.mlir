// RUN: cprog-opt %s --split-input-file --verify-diagnostics --lift-to-cprog | FileCheck %s

// One program for each public function, with its calls in line.
// CHECK-LABEL: cprog.program @successor
// CHECK:       cprog.init
// CHECK:       cprog.assert
// CHECK-LABEL: cprog.program @defined
// CHECK:       cprog.assume {{.*}} {cprog.defined}
// CHECK-NOT:   func.func
func.func private @check(%x: i8, %next: i8) {
  %grows = arith.cmpi sgt, %next, %x : i8
  cf.assert %grows, "it wrapped"
  return
}

func.func @successor(%x: i8) {
  %one = arith.constant 1 : i8
  %next = arith.addi %x, %one : i8
  call @check(%x, %next) : (i8, i8) -> ()
  return
}

func.func @defined(%x: i8, %y: i8) {
  %next = arith.addi %x, %y overflow<nsw> : i8
  call @check(%x, %next) : (i8, i8) -> ()
  return
}

// -----

// With `main`, no other function is an entry. Only loads that matter get a remark.
// CHECK-NOT:   cprog.program @other
// CHECK-LABEL: cprog.program @main
// CHECK:       cprog.havoc {{.*}} {cprog.unmodelled = "a load from memory"}
func.func @other(%flag: i1) {
  cf.assert %flag, "other"
  return
}

func.func @main(%flags: memref<?xi1>, %i: index) -> i1 {
  %idle = memref.load %flags[%i] : memref<?xi1>
  // expected-remark @below {{a load from memory is not modelled}}
  %flag = memref.load %flags[%i] : memref<?xi1>
  cf.assert %flag, "main"
  return %idle : i1
}

// -----

// CHECK-LABEL: cprog.program @kept
cprog.program @kept {
  %x = cprog.counter "x"
  cprog.target %x == 1
}

// -----

// expected-error @below {{there is no 'main' and no public function with a body}}
// expected-note @below {{an entry may be hidden}}
module {
  func.func private @hidden() {
    return
  }
}
