// RUN: cprog-opt %s --canonicalize | FileCheck %s

// CHECK:      vass.target @q
// CHECK-NEXT: vass.transition @p -> @q{{$}}
// CHECK-NEXT: }
vass.system @s {
  %x = vass.counter "x"
  vass.state @p
  vass.state @q
  vass.init @p
  vass.target @q
  vass.transition @p -> @p when %x >= 1
  vass.transition @p -> @q when 2 * %x == 1
  vass.transition @p -> @q
}
