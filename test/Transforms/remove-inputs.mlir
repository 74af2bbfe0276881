// RUN: cprog-opt %s --vass-remove-inputs | FileCheck %s

// The counter that gets an input carries it, and one sign needs one loop.
// CHECK-LABEL: @havoc
// CHECK-NOT: vass.counter "input"
// CHECK: @p -> @[[LOOP:[a-z]+]] do %x = 0
// CHECK-NEXT: @[[LOOP]] -> @[[LOOP]] do %x = %x + 1 choices [raise at 1:1]
// CHECK-NEXT: @[[LOOP]] -> @q choices [tally at 1:1]
vass.system @havoc {
  %x = vass.counter "x"
  vass.state @p
  vass.state @q
  vass.init @p
  vass.target @q
  vass.transition @p -> @q with in0 when in0 >= 0 do %x = in0 choices [in0 at 1:1]
}

// A quotient needs the old value, so a new counter carries it.
// CHECK-LABEL: @halve
// CHECK: vass.init @p where %input == 0
// CHECK: do %input = %input + 1{{$}}
// CHECK-NEXT: do %input = %input - 1{{$}}
// CHECK-NEXT: -> @q when %x >= 2 * %input and %x <= 2 * %input + 1 do %x = %input, %input = 0
vass.system @halve {
  %x = vass.counter "x"
  vass.state @p
  vass.state @q
  vass.init @p
  vass.target @q
  vass.transition @p -> @q with in0 = %x floordiv 2 do %x = in0
}
