// RUN: cprog-opt %s | cprog-opt | FileCheck %s
// RUN: cprog-opt %s --mlir-print-op-generic | cprog-opt | FileCheck %s

// CHECK:      vass.system @all reversed removed {gone = 5 : i64} {
// CHECK-NEXT:   %x = vass.counter "x" natural
// CHECK-NEXT:   %y = vass.counter "y"
// CHECK-NEXT:   vass.state @p
// CHECK-NEXT:   vass.state @q
// CHECK-NEXT:   vass.init @p where %x >= 1 and %y == 0
// CHECK-NEXT:   vass.target @q{{$}}
// CHECK-NEXT:   vass.transition @p -> @q when %x >= 1 do %x = 0, %y = %x + %y choices [1 at 4:1, 0]
// CHECK-NEXT:   vass.transition @q -> @p{{$}}
vass.system @all reversed removed {gone = 5} {
  %x = vass.counter "x" natural
  %y = vass.counter "y"
  vass.state @p
  vass.state @q
  vass.init @p where %x >= 1 and %y == 0
  vass.target @q
  vass.transition @p -> @q when %x > 0 do %x = 0, %y = %x + %y choices [1 at 4:1, 0]
  vass.transition @q -> @p
}
