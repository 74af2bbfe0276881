// RUN: cprog-opt %s | cprog-opt | FileCheck %s
// RUN: cprog-opt %s --mlir-print-op-generic | cprog-opt | FileCheck %s
// RUN: cprog-opt %s --emit-bytecode | cprog-opt | FileCheck %s

// CHECK-LABEL: cprog.program @all
cprog.program @all {
  // CHECK-NEXT: %x = cprog.counter "x" natural
  %0 = cprog.counter "x" natural
  // CHECK-NEXT: %y = cprog.counter "y"
  %y = cprog.counter "y"
  // CHECK-NEXT: cprog.counter "n.1" local
  %n = cprog.counter "n.1" local
  // CHECK-NEXT: cprog.init %x >= 1 mentions(%y)
  cprog.init %0 > 0 mentions(%y)
  // CHECK-NEXT: cprog.target %x == 100000000000000000000000 or %x <> %y
  cprog.target %0 == 100000000000000000000000 or %0 <> %y
  // CHECK-NEXT: cprog.loop {
  cprog.loop {
    // CHECK-NEXT: cprog.update %x = %y, %y = 2 * %x - 1
    cprog.update %0 = %y, %y = 2 * %0 - 1
  }
  // CHECK: cprog.while %x >= 1 do {
  cprog.while %0 > 0 do {
    // CHECK-NEXT: cprog.transfer %x into %y
    cprog.transfer %0 into %y
    // CHECK-NEXT: cprog.remove %x from %y
    cprog.remove %0 from %y
  }
  // CHECK: cprog.if %x == 0 then {
  cprog.if %0 == 0 then {
    // CHECK-NEXT: cprog.square %x into %y
    cprog.square %0 into %y
  } else {
    // CHECK: cprog.scale %x into %y by -6
    cprog.scale %0 into %y by -6 : i64
    // CHECK-NEXT: cprog.multiply %x with %y into
    cprog.multiply %0 with %y into %n
  }
  // CHECK: cprog.label "again"
  cprog.label "again"
  // CHECK-NEXT: cprog.choose {
  cprog.choose {
    // CHECK-NEXT: cprog.zero %x, %y
    cprog.zero %0, %y
    // CHECK-NEXT: cprog.halt
    cprog.halt
  // CHECK-NEXT: } or {
  } or {
    // CHECK-NEXT: cprog.assume %y <= 3
    cprog.assume %y < 4
    // CHECK-NEXT: cprog.goto ["again"]
    cprog.goto ["again"]
  }
}
