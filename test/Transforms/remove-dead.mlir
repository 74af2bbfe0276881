// RUN: cprog-opt %s --vass-remove-dead | FileCheck %s --implicit-check-not=trap --implicit-check-not=%spare
// RUN: cprog-opt %s --vass-remove-dead=keep-counters | FileCheck %s --check-prefix=KEPT

// `feeds` reaches the target through x, and `tied` and `other` must satisfy init.
// CHECK: removed {spare = 5 : i64, step = 3 : i64}
// CHECK: vass.init @p where %x == 2 * %tied and %other <> 0
// CHECK: do %x = %x + %feeds + 3, %feeds = %feeds + 1{{$}}
// KEPT: %spare = 2 * %spare
vass.system @s {
  %x = vass.counter "x"
  %feeds = vass.counter "feeds"
  %tied = vass.counter "tied"
  %spare = vass.counter "spare"
  %step = vass.counter "step"
  %other = vass.counter "other"
  vass.state @p
  vass.state @trap
  vass.init @p where %x == 2 * %tied and %spare >= 5 and %step == 3 and %other <> 0
  vass.target @p where %x == 2
  vass.transition @p -> @p do %x = %x + %feeds + %step, %feeds = %feeds + 1, %spare = 2 * %spare
  vass.transition @p -> @trap
}
