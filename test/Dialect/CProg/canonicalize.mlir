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

// Beside an assertion, `target true` asks one more question. An assertion that
// no run reaches is still a property.
// CHECK-LABEL: @questions
// CHECK:      cprog.target true
// CHECK-NEXT: cprog.loop {
// CHECK-NEXT:   cprog.havoc %x
// CHECK-NEXT: }
// CHECK-NEXT: cprog.loop {
// CHECK-NEXT:   cprog.break
// CHECK-NEXT: }
// CHECK-NEXT: cprog.halt
// CHECK-NEXT: cprog.assert %x == 1
cprog.program @questions {
  %x = cprog.counter "x"
  cprog.target true
  cprog.loop {
    cprog.havoc %x
    cprog.continue
  }
  cprog.loop {
    cprog.break
    cprog.update %x = 1
  }
  cprog.halt
  cprog.assert %x == 1
}
