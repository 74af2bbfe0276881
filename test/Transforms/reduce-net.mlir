// RUN: cprog-opt %s --cprog-reduce | FileCheck %s

// The token passes b at once, nothing fills d, and e is of no use.
// CHECK-LABEL: @relay {{.*}}vass.reduced
// CHECK-NOT: vass.counter "{{[bde]}}"
// CHECK: vass.transition @p -> @p {{.*}}do %a = %a - 1, %c = %c + 1 choices [0 at 1:1, 1 at 1:1]
// CHECK-NEXT: vass.transition @p -> @q
vass.system @relay {
  %a = vass.counter "a" natural
  %b = vass.counter "b" natural
  %c = vass.counter "c" natural
  %d = vass.counter "d" natural
  %e = vass.counter "e" natural
  vass.state @p
  vass.state @q
  vass.init @p where %a == 5 and %b == 0 and %c == 0 and %d == 0 and %e == 0
  vass.target @q where %c >= 3
  vass.transition @p -> @p do %a = %a - 1, %b = %b + 1 choices [0 at 1:1]
  vass.transition @p -> @p do %b = %b - 1, %c = %c + 1 choices [1 at 1:1]
  vass.transition @p -> @p do %d = %d - 1, %c = %c + 2 choices [2 at 1:1]
  vass.transition @p -> @p do %a = %a - 1, %e = %e + 1 choices [3 at 1:1]
  vass.transition @p -> @q choices [4 at 1:1]
}

// A transfer is no arc.
// CHECK-LABEL: @transfer {
// CHECK: do %a = 0, %b = %a + %b
vass.system @transfer {
  %a = vass.counter "a" natural
  %b = vass.counter "b" natural
  vass.state @p
  vass.state @q
  vass.init @p where %a == 5 and %b == 0
  vass.target @q where %b >= 3
  vass.transition @p -> @p do %a = 0, %b = %a + %b
  vass.transition @p -> @q
}
