// RUN: cprog-opt %s --vass-cover-to-reach | FileCheck %s
// RUN: cprog-opt %s --vass-cover-to-reach | cprogc --from=mlir --expect=reachable -

// CHECK: vass.target @settle where %x == 5 and %y == -1 and %z == 0
// CHECK: @settle -> @settle do %x = %x - 1
// CHECK: @settle -> @settle do %y = %y + 1
// CHECK: @settle -> @settle do %z = %z + 1
// CHECK: @settle -> @settle do %z = %z - 1
vass.system @s {
  %x = vass.counter "x"
  %y = vass.counter "y"
  %z = vass.counter "z"
  vass.state @p
  vass.init @p where %x == 0 and %y == 0 and %z == 0
  vass.target @p where %x >= 5 and %y <= -1
  vass.transition @p -> @p do %x = %x + 3, %y = %y - 1, %z = %z + 1
}
