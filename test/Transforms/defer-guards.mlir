// RUN: cprog-opt %s --vass-defer-guards | FileCheck %s

// The start value passes the test, for the runs that take the other branch.
// CHECK: vass.init @p where %x >= 0 and %test == 1
// CHECK: vass.target @q where %x == 1 and %test <> 0
// CHECK: @p -> @q do %x = %x + 1, %test = %x - 4
// CHECK: @q -> @q when %x == 0
vass.system @s {
  %x = vass.counter "x"
  vass.state @p
  vass.state @q
  vass.init @p where %x >= 0
  vass.target @q where %x == 1
  vass.transition @p -> @q when %x <> 4 do %x = %x + 1
  vass.transition @p -> @q
  vass.transition @q -> @q when %x == 0 do %x = 7
}
