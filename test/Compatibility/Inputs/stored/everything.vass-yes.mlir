module {
  vass.system @main {
    %a = vass.counter "a"
    %b = vass.counter "b"
    %c_0 = vass.counter "c[0]"
    %c_1 = vass.counter "c[1]"
    %c_2 = vass.counter "c[2]"
    %assert = vass.counter "assert"
    %n = vass.counter "n" natural
    %uses_1 = vass.counter "uses.1"
    vass.state @loop13
    vass.state @update15
    vass.state @if16
    vass.state @while17
    vass.state @end
    vass.state @square18
    vass.state @multiply19
    vass.state @scale20
    vass.state @goto23
    vass.state @square18_loop
    vass.state @multiply19_loop
    vass.init @loop13 where %a >= 2 and (%a <= 4 or %a == 1000000000000000000000000000000) and %n == 1 and %b == 0 and %c_0 == 0 and %c_1 == 0 and %c_2 == 0 and %assert == 0 and %uses_1 == 0
    vass.target @end where %c_2 == 36 and %b <> 5
    vass.transition @loop13 -> @update15 when %b == 0 choices [0 at 13:1, 0 at 14:1]
    vass.transition @loop13 -> @update15 when %a <= %b - 1 do %a = %b, %b = %a choices [0 at 13:1, 1 at 14:1]
    vass.transition @loop13 -> @loop13 do %b = %b + 2, %uses_1 = %uses_1 + 1 choices [1 at 13:1]
    vass.transition @update15 -> @if16 do %c_0 = %c_0 + 1, %c_1 = %c_1 + 2
    vass.transition @if16 -> @while17 when %a == 3 choices [0 at 16:1]
    vass.transition @if16 -> @end when %a <> 3 choices [1 at 16:1]
    vass.transition @while17 -> @square18 when %n <= 0 choices [0 at 17:1]
    vass.transition @while17 -> @while17 when %n >= 1 do %n = %n - 1 choices [1 at 17:1]
    vass.transition @square18 -> @square18_loop when %a >= 0
    vass.transition @square18_loop -> @square18_loop when %a >= 1 do %a = %a - 1, %assert = 2 * %a + %assert - 1
    vass.transition @square18_loop -> @multiply19 when %a == 0 do %a = 0
    vass.transition @multiply19 -> @multiply19_loop when %c_1 >= 0 and %assert >= 0
    vass.transition @multiply19_loop -> @multiply19_loop when %assert >= 1 and %c_1 >= 0 do %a = %a + %c_1, %assert = %assert - 1
    vass.transition @multiply19_loop -> @scale20 when %assert == 0 do %c_1 = 0
    vass.transition @scale20 -> @goto23 when %a >= 0 and 2 * %a + %c_1 >= 0 and %c_0 >= 0 do %a = 0, %b = %b - %c_0, %c_0 = 0, %c_1 = 0, %c_2 = 2 * %a + %c_1 + %c_2
    vass.transition @goto23 -> @end choices [1 at 23:8]
  }
}
