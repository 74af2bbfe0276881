// RUN: cprog-opt %s --cprog-target-deadlock --split-input-file --verify-diagnostics | FileCheck %s

// A round blocks on its guards and on its natural counters.
// CHECK-LABEL: @rules
// CHECK-NOT: %x == 9
// CHECK: cprog.target %y <= 3 and %x <= 1
cprog.program @rules {
  %x = cprog.counter "x" natural
  %y = cprog.counter "y"
  cprog.target %x == 9
  cprog.loop {
    cprog.choose {
      cprog.update %x = %x - 2
    } or {
      cprog.update %y = %y + 1
      cprog.assume %y >= 5
    }
  }
}

// -----

cprog.program @open {
  %x = cprog.counter "x"
  cprog.loop {
    // expected-error @below {{a deadlock cannot be the target: a round has this statement}}
    cprog.havoc %x
  }
}
