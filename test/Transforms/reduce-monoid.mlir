// RUN: cprog-opt %s --split-input-file --verify-diagnostics --vass-reduce-monoid | FileCheck %s
// RUN: cprog-opt %s --split-input-file --verify-diagnostics --vass-reduce-monoid --vass-reach=strict \
// RUN:   | FileCheck %s --check-prefix=RUN-BACK

// The new start comes from the old end, and a run is reversed to map it back.
// CHECK: vass.system @swap reversed
// CHECK-COUNT-4: vass.counter
// CHECK: vass.init @q where %x == 1 and %y == 0 and %x_end == 0 and %y_end == 0
// CHECK: vass.target @done where %x_end == 0 and %y_end == 4 and %x == 0 and %y == 0
// CHECK: @q -> @r choices [1 at 2:1]
// CHECK: @r -> @p do %y_end = %y_end + 3 choices [0 at 1:1]
// CHECK: do %x = %x - 1, %y_end = %y_end + 1
// RUN-BACK: run = [array<i32: 0, 1, 1>, array<i32: 1, 2, 1>]
vass.system @swap {
  %x = vass.counter "x"
  %y = vass.counter "y"
  vass.state @p
  vass.state @r
  vass.state @q
  vass.init @p where %x == 1 and %y == 0
  vass.target @q where %x == 0 and %y == 4
  vass.transition @p -> @r do %x = %x + 3 choices [0 at 1:1]
  vass.transition @r -> @q do %x = %y, %y = %x choices [1 at 2:1]
}

// -----

vass.system @guarded {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p
  vass.target @p
  // expected-error @+1 {{has a guard and is on a cycle}}
  vass.transition @p -> @p when %x >= 0 do %x = %x - 1
}

// -----

// expected-error @+1 {{generate an infinite monoid}}
vass.system @doubling {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p
  vass.target @p
  vass.transition @p -> @p do %x = 2 * %x
}
