// RUN: cprog-opt %s --convert-vass-to-cprog | FileCheck %s
// RUN: cprog-opt %s --convert-vass-to-cprog | cprogc --from=mlir --expect=reachable -
// RUN: cprogc --emit=llvm %s | grep @cprog_main

// The names stay, and so does the free start value of the second counter.
// CHECK:      cprog.program @s
// CHECK:        cprog.counter "x" natural
// CHECK-NEXT:   cprog.counter "no name"
// CHECK:        cprog.goto ["p"]
// CHECK-NEXT:   cprog.label "stuck"
// CHECK-NEXT:   cprog.assume false
// CHECK-NEXT:   cprog.label "p"
// CHECK-NEXT:   cprog.choose {
// CHECK-NEXT:     cprog.assume %x >= 1
// CHECK-NEXT:     cprog.update %x = %x - 1
// CHECK-NEXT:     cprog.goto ["p"]
// CHECK-NEXT:   } or {
// CHECK-NEXT:     cprog.goto ["stuck"]
// CHECK-NEXT:   } or {
// CHECK-NEXT:     cprog.halt
vass.system @s {
  %x = vass.counter "x" natural
  %y = vass.counter "no name"
  vass.state @stuck
  vass.state @p
  vass.init @p where %x == 3
  vass.target @p where %x == 1 and %y == -4
  vass.transition @p -> @p when %x >= 1 do %x = %x - 1
  vass.transition @p -> @stuck
}
