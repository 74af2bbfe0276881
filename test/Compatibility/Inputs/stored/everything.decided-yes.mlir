module {
  vass.system @main attributes {vass.class = {class = "affine", dimension = "7", finite = false, meaning = "undecidable in general, since the step at 28:5 has a guard and is on a cycle", route = "auto", unbounded = array<i64: 31, 5>}, vass.verdict = {initial = {a = "3", n = "1"}, route = "explicit", run = [array<i32: 0, 13, 5>, array<i32: 0, 16, 5>, array<i32: 0, 24, 5>, array<i32: 1, 28, 5>, array<i32: 0, 28, 5>, array<i32: 1, 37, 5>], verdict = "reachable", why = "few configurations matter"}} {
    %a = vass.counter "a"
    %b = vass.counter "b"
    %c_0 = vass.counter "c[0]"
    %c_1 = vass.counter "c[1]"
    %c_2 = vass.counter "c[2]"
    %assert = vass.counter "assert"
    %n = vass.counter "n" natural
    vass.state @loop13
    vass.state @if24
    vass.state @while28
    vass.state @end
    vass.state @square31_loop
    vass.state @multiply32_loop
    vass.init @loop13 where %a >= 2 and (%a <= 4 or %a == 1000000000000000000000000000000) and %n == 1 and %b == 0 and %c_0 == 0 and %c_1 == 0 and %c_2 == 0 and %assert == 0
    vass.target @end where %c_2 == 36 and %b <> 5
    vass.transition @loop13 -> @if24 when %b == 0 do %c_0 = %c_0 + 1, %c_1 = %c_1 + 2 choices [0 at 13:5, 0 at 16:5]
    vass.transition @loop13 -> @if24 when %a <= %b - 1 do %a = %b, %b = %a, %c_0 = %c_0 + 1, %c_1 = %c_1 + 2 choices [0 at 13:5, 1 at 16:5]
    vass.transition @loop13 -> @loop13 do %b = %b + 2 choices [1 at 13:5]
    vass.transition @if24 -> @while28 when %a == 3 choices [0 at 24:5]
    vass.transition @if24 -> @end when %a <> 3 choices [1 at 24:5]
    vass.transition @while28 -> @square31_loop when %n <= 0 and %a >= 0 choices [0 at 28:5]
    vass.transition @while28 -> @while28 when %n >= 1 do %n = %n - 1 choices [1 at 28:5]
    vass.transition @square31_loop -> @square31_loop when %a >= 1 do %a = %a - 1, %assert = 2 * %a + %assert - 1
    vass.transition @square31_loop -> @multiply32_loop when %a == 0 and %c_1 >= 0 and %assert >= 0 do %a = 0
    vass.transition @multiply32_loop -> @multiply32_loop when %assert >= 1 and %c_1 >= 0 do %a = %a + %c_1, %assert = %assert - 1
    vass.transition @multiply32_loop -> @end when %assert == 0 and %a >= 0 and %c_0 >= 0 do %a = 0, %b = %b - %c_0, %c_0 = 0, %c_1 = 0, %c_2 = 2 * %a + %c_2 choices [1 at 37:5]
  }
}

