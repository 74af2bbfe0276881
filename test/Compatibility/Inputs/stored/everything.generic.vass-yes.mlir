"builtin.module"() ({
  "vass.system"() <{sym_name = "main"}> ({
    %0 = "vass.counter"() <{name = "a"}> : () -> !vass.counter
    %1 = "vass.counter"() <{name = "b"}> : () -> !vass.counter
    %2 = "vass.counter"() <{name = "c[0]"}> : () -> !vass.counter
    %3 = "vass.counter"() <{name = "c[1]"}> : () -> !vass.counter
    %4 = "vass.counter"() <{name = "c[2]"}> : () -> !vass.counter
    %5 = "vass.counter"() <{name = "assert"}> : () -> !vass.counter
    %6 = "vass.counter"() <{name = "n", natural}> : () -> !vass.counter
    %7 = "vass.counter"() <{name = "uses.1"}> : () -> !vass.counter
    "vass.state"() <{sym_name = "loop13"}> : () -> ()
    "vass.state"() <{sym_name = "update15"}> : () -> ()
    "vass.state"() <{sym_name = "if16"}> : () -> ()
    "vass.state"() <{sym_name = "while17"}> : () -> ()
    "vass.state"() <{sym_name = "end"}> : () -> ()
    "vass.state"() <{sym_name = "square18"}> : () -> ()
    "vass.state"() <{sym_name = "multiply19"}> : () -> ()
    "vass.state"() <{sym_name = "scale20"}> : () -> ()
    "vass.state"() <{sym_name = "goto23"}> : () -> ()
    "vass.state"() <{sym_name = "square18_loop"}> : () -> ()
    "vass.state"() <{sym_name = "multiply19_loop"}> : () -> ()
    "vass.init"(%0, %6, %1, %2, %3, %4, %5, %7) <{condition = #vass.condition<v0 ge 2 and (v0 le 4 or v0 eq 1000000000000000000000000000000) and v1 eq 1 and v2 eq 0 and v3 eq 0 and v4 eq 0 and v5 eq 0 and v6 eq 0 and v7 eq 0>, state = @loop13}> : (!vass.counter, !vass.counter, !vass.counter, !vass.counter, !vass.counter, !vass.counter, !vass.counter, !vass.counter) -> ()
    "vass.target"(%4, %1) <{condition = #vass.condition<v0 eq 36 and v1 ne 5>, state = @end}> : (!vass.counter, !vass.counter) -> ()
    "vass.transition"(%1) <{choices = array<i32: 0, 13, 1, 0, 14, 1>, from = @loop13, guard = #vass.condition<v0 eq 0>, to = @update15, update = #vass.update<skip>}> : (!vass.counter) -> ()
    "vass.transition"(%0, %1) <{choices = array<i32: 0, 13, 1, 1, 14, 1>, from = @loop13, guard = #vass.condition<v0 le v1 - 1>, to = @update15, update = #vass.update<v0 = v1, v1 = v0>}> : (!vass.counter, !vass.counter) -> ()
    "vass.transition"(%1, %7) <{choices = array<i32: 1, 13, 1>, from = @loop13, guard = #vass.condition<true>, to = @loop13, update = #vass.update<v0 = v0 + 2, v1 = v1 + 1>}> : (!vass.counter, !vass.counter) -> ()
    "vass.transition"(%2, %3) <{choices = array<i32>, from = @update15, guard = #vass.condition<true>, to = @if16, update = #vass.update<v0 = v0 + 1, v1 = v1 + 2>}> : (!vass.counter, !vass.counter) -> ()
    "vass.transition"(%0) <{choices = array<i32: 0, 16, 1>, from = @if16, guard = #vass.condition<v0 eq 3>, to = @while17, update = #vass.update<skip>}> : (!vass.counter) -> ()
    "vass.transition"(%0) <{choices = array<i32: 1, 16, 1>, from = @if16, guard = #vass.condition<v0 ne 3>, to = @end, update = #vass.update<skip>}> : (!vass.counter) -> ()
    "vass.transition"(%6) <{choices = array<i32: 0, 17, 1>, from = @while17, guard = #vass.condition<v0 le 0>, to = @square18, update = #vass.update<skip>}> : (!vass.counter) -> ()
    "vass.transition"(%6) <{choices = array<i32: 1, 17, 1>, from = @while17, guard = #vass.condition<v0 ge 1>, to = @while17, update = #vass.update<v0 = v0 - 1>}> : (!vass.counter) -> ()
    "vass.transition"(%0) <{choices = array<i32>, from = @square18, guard = #vass.condition<v0 ge 0>, to = @square18_loop, update = #vass.update<skip>}> : (!vass.counter) -> ()
    "vass.transition"(%0, %5) <{choices = array<i32>, from = @square18_loop, guard = #vass.condition<v0 ge 1>, to = @square18_loop, update = #vass.update<v0 = v0 - 1, v1 = 2 * v0 + v1 - 1>}> : (!vass.counter, !vass.counter) -> ()
    "vass.transition"(%0) <{choices = array<i32>, from = @square18_loop, guard = #vass.condition<v0 eq 0>, to = @multiply19, update = #vass.update<v0 = 0>}> : (!vass.counter) -> ()
    "vass.transition"(%3, %5) <{choices = array<i32>, from = @multiply19, guard = #vass.condition<v0 ge 0 and v1 ge 0>, to = @multiply19_loop, update = #vass.update<skip>}> : (!vass.counter, !vass.counter) -> ()
    "vass.transition"(%5, %3, %0) <{choices = array<i32>, from = @multiply19_loop, guard = #vass.condition<v0 ge 1 and v1 ge 0>, to = @multiply19_loop, update = #vass.update<v0 = v0 - 1, v2 = v1 + v2>}> : (!vass.counter, !vass.counter, !vass.counter) -> ()
    "vass.transition"(%5, %3) <{choices = array<i32>, from = @multiply19_loop, guard = #vass.condition<v0 eq 0>, to = @scale20, update = #vass.update<v1 = 0>}> : (!vass.counter, !vass.counter) -> ()
    "vass.transition"(%0, %3, %2, %1, %4) <{choices = array<i32>, from = @scale20, guard = #vass.condition<v0 ge 0 and 2 * v0 + v1 ge 0 and v2 ge 0>, to = @goto23, update = #vass.update<v0 = 0, v1 = 0, v2 = 0, v3 = -v2 + v3, v4 = 2 * v0 + v1 + v4>}> : (!vass.counter, !vass.counter, !vass.counter, !vass.counter, !vass.counter) -> ()
    "vass.transition"() <{choices = array<i32: 1, 23, 8>, from = @goto23, guard = #vass.condition<true>, to = @end, update = #vass.update<skip>}> : () -> ()
  }) : () -> ()
}) : () -> ()

