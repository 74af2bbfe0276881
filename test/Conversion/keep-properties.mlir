// RUN: cprog-opt %s --cprog-keep-properties='ask=3:1 assume=1:1' | FileCheck %s
// RUN: cprog-opt %s --cprog-keep-properties='ask=target' | FileCheck %s --check-prefix=TARGET

// CHECK:      cprog.counter
// CHECK-NEXT: cprog.assume %x >= 1
// CHECK-NEXT: cprog.assert %x >= 3
// CHECK-NEXT: }

// TARGET:      cprog.counter
// TARGET-NEXT: cprog.target %x == 4
// TARGET-NEXT: }
cprog.program @three {
  %x = cprog.counter "x"
  cprog.assert %x >= 1 loc("three.cprog":1:1)
  cprog.assert %x >= 2 loc("three.cprog":2:1)
  cprog.assert %x >= 3 loc("three.cprog":3:1)
  cprog.target %x == 4
}
