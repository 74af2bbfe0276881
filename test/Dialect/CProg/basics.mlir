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

// CHECK-LABEL: cprog.program @inputs
cprog.program @inputs {
  %x = cprog.counter "x"
  %y = cprog.counter "y"
  // CHECK: cprog.init %x == 2 * in0 with in0 = %x floordiv 2
  cprog.init %x == 2 * in0 with in0 = %x floordiv 2
  // CHECK-NEXT: cprog.havoc %x, %y
  cprog.havoc %x, %y
  // CHECK-NEXT: cprog.while in0 >= 1 with in0 = %x * %y do {
  cprog.while in0 >= 1 with in0 = %x * %y do {
    // CHECK-NEXT: cprog.update %x = in1 with in0 = %x * (%y - 1), in1 = in0 floordiv 2
    cprog.update %x = in1 with in0 = %x * (%y - 1), in1 = in0 floordiv 2
    // CHECK-NEXT: cprog.assert %x >= 0
    cprog.assert %x >= 0
    cprog.choose {
      // CHECK: cprog.break
      cprog.break
    } or {
      // CHECK: cprog.continue
      cprog.continue
    }
  }
}
