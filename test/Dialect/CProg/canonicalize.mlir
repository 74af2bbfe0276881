// RUN: cprog-opt %s --canonicalize --cse | FileCheck %s

// CHECK-LABEL: @simplified
// CHECK:      cprog.counter "y"
// CHECK-NEXT: cprog.zero %x
// CHECK-NEXT: cprog.transfer %x into %y
// CHECK-NEXT: cprog.remove %x from %y
// CHECK-NEXT: cprog.label "next"
// CHECK-NEXT: }
cprog.program @simplified {
  %x = cprog.counter "x"
  %y = cprog.counter "y"
  cprog.target true
  cprog.assume %x == 0
  cprog.update %x = %x
  cprog.scale %x into %y by 1 : i64
  cprog.scale %x into %y by -1 : i64
  cprog.goto ["next"]
  cprog.label "next"
  cprog.halt
  cprog.update %x = 1
}

// An empty loop is still a choice, and a repeated update still counts.
// CHECK-LABEL: @kept
// CHECK:         cprog.loop
// CHECK-COUNT-2: cprog.update
cprog.program @kept {
  %x = cprog.counter "x"
  cprog.loop {
  }
  cprog.update %x = %x + 1
  cprog.update %x = %x + 1
}
