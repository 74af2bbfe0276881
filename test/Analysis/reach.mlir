// RUN: cprog-opt %s --vass-reach='route=monoid threads=1 strict' | FileCheck %s
// RUN: cprogc --json %S/Inputs/fork.mlir | FileCheck %s --check-prefix=CHOICES
// RUN: not cprog-opt %s --vass-reach=route=guess 2>&1 | FileCheck %s --check-prefix=ROUTE

// CHECK: @seven attributes {vass.verdict = {initial = {x = "-1000000000000"}, route = "monoid", run = [{repeat = "1000000000007", run = [array<i32: 1, 4, 1>]}], verdict = "reachable"
vass.system @seven {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p where %x == -1000000000000
  vass.target @p where %x == 7
  vass.transition @p -> @p do %x = %x + 1 choices [1 at 4:1]
}

// CHECK: @guarded {{.*}}reason = "the monoid route stopped: the step at [[@LINE+6]]:3 has a guard and is on a cycle{{.*}}verdict = "unknown"
vass.system @guarded {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p where %x == 0
  vass.target @p where %x == 7
  vass.transition @p -> @p when %x <= 3 do %x = %x + 1
}

// A choice of a system is the position among the transitions of its state.
// CHOICES: "run":[{"choice":1,"at":"8:3"},{"choice":0,"at":"9:3"}]
// ROUTE: error: there is no route 'guess'
