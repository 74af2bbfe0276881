// RUN: cprog-opt %s --vass-fuse | FileCheck %s

// CHECK-LABEL: @line
// CHECK-NOT: @q
// CHECK: vass.transition @p -> @r when %x >= 2 do %x = 2 * %x + 2 choices [1 at 1:1, 0 at 2:1]
vass.system @line {
  %x = vass.counter "x"
  vass.state @p
  vass.state @q
  vass.state @r
  vass.init @p
  vass.target @r
  vass.transition @p -> @q do %x = %x + 1 choices [1 at 1:1]
  vass.transition @q -> @r when %x >= 3 do %x = 2 * %x choices [0 at 2:1]
}
