// RUN: cprog-opt %s --cprog-decide | grep -o 'verdict = "[a-z]*"' | FileCheck %s --check-prefix=ALL
// RUN: cprog-opt %s --cprog-avoid-unmodelled --cprog-decide | grep -o 'verdict = "[a-z]*"' | FileCheck %s

// ALL-COUNT-3: "reachable"

// CHECK: "unreachable"
cprog.program @copied {
  %x = cprog.counter "x"
  %y = cprog.counter "y"
  cprog.havoc %x {cprog.unmodelled = "a load"}
  cprog.update %y = %x + 1
  cprog.assert %y >= 0
}

// CHECK-NEXT: "reachable"
cprog.program @overwritten {
  %x = cprog.counter "x"
  cprog.havoc %x {cprog.unmodelled = "a load"}
  cprog.update %x = -1
  cprog.assert %x >= 0
}

// CHECK-NEXT: "reachable"
cprog.program @only_bounded {
  %x = cprog.counter "x"
  %y = cprog.counter "y"
  cprog.havoc %x {cprog.unmodelled = "a load"}
  cprog.assume %x <= 127 {cprog.bound}
  cprog.assert %y >= 1
}
