// RUN: cprog-opt %s --cprog-idealise | FileCheck %s

// CHECK:      cprog.loop {
// CHECK-NEXT:   cprog.havoc %idle
// CHECK-NEXT:   cprog.assume %x <= 5
// CHECK-NEXT:   cprog.update %x = %x + 1
// CHECK-NEXT: }
// CHECK-NEXT: cprog.assert %x >= 0
cprog.program @count {
  %x = cprog.counter "x"
  %idle = cprog.counter "idle"
  cprog.loop {
    cprog.havoc %idle
    cprog.assume %idle <= 126 {cprog.defined}
    cprog.update %idle = %idle + 1
    cprog.assume %x <= 5
    cprog.update %x = %x + 1
    cprog.update %x = %x - 256 {cprog.wrap}
  }
  cprog.assert %x >= 0
}
