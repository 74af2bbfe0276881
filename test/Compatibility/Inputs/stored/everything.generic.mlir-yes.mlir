"builtin.module"() ({
  "cprog.program"() <{sym_name = "main"}> ({
    %0 = "cprog.counter"() <{name = "a"}> : () -> !cprog.counter
    %1 = "cprog.counter"() <{name = "b"}> : () -> !cprog.counter
    %2 = "cprog.counter"() <{name = "c[0]"}> : () -> !cprog.counter
    %3 = "cprog.counter"() <{name = "c[1]"}> : () -> !cprog.counter
    %4 = "cprog.counter"() <{name = "c[2]"}> : () -> !cprog.counter
    %5 = "cprog.counter"() <{name = "assert"}> : () -> !cprog.counter
    %6 = "cprog.counter"() <{name = "n", natural}> : () -> !cprog.counter
    %7 = "cprog.counter"() <{local, name = "uses.1"}> : () -> !cprog.counter
    "cprog.init"(%0, %6) <{condition = #cprog.condition<v0 ge 2 and (v0 le 4 or v0 eq 1000000000000000000000000000000) and v1 eq 1>}> : (!cprog.counter, !cprog.counter) -> ()
    "cprog.target"(%4, %1) <{condition = #cprog.condition<v0 eq 36 and v1 ne 5>}> : (!cprog.counter, !cprog.counter) -> ()
    "cprog.loop"() ({
      "cprog.update"(%1, %7) <{update = #cprog.update<v0 = v0 + 2, v1 = v1 + 1>}> : (!cprog.counter, !cprog.counter) -> ()
    }) : () -> ()
    "cprog.choose"() ({
      "cprog.zero"(%1) : (!cprog.counter) -> ()
    }, {
      "cprog.assume"(%0, %1) <{condition = #cprog.condition<v0 le v1 - 1>}> : (!cprog.counter, !cprog.counter) -> ()
      "cprog.update"(%0, %1) <{update = #cprog.update<v0 = v1, v1 = v0>}> : (!cprog.counter, !cprog.counter) -> ()
    }) : () -> ()
    "cprog.update"(%2) <{update = #cprog.update<v0 = v0 + 1>}> : (!cprog.counter) -> ()
    "cprog.update"(%3) <{update = #cprog.update<v0 = v0 + 2>}> : (!cprog.counter) -> ()
    "cprog.if"(%0) <{condition = #cprog.condition<v0 eq 3>}> ({
    ^bb0:
    }, {
      "cprog.halt"() : () -> ()
    }) : (!cprog.counter) -> ()
    "cprog.while"(%6) <{condition = #cprog.condition<v0 ge 1>}> ({
      "cprog.update"(%6) <{update = #cprog.update<v0 = v0 - 1>}> : (!cprog.counter) -> ()
    }) : (!cprog.counter) -> ()
    "cprog.square"(%0, %5) : (!cprog.counter, !cprog.counter) -> ()
    "cprog.multiply"(%5, %3, %0) : (!cprog.counter, !cprog.counter, !cprog.counter) -> ()
    "cprog.scale"(%0, %3) <{factor = 2 : i64}> : (!cprog.counter, !cprog.counter) -> ()
    "cprog.transfer"(%3, %4) : (!cprog.counter, !cprog.counter) -> ()
    "cprog.remove"(%2, %1) : (!cprog.counter, !cprog.counter) -> ()
    "cprog.label"() <{name = "again"}> : () -> ()
    "cprog.goto"() <{labels = ["again", "done"]}> : () -> ()
    "cprog.label"() <{name = "done"}> : () -> ()
  }) : () -> ()
}) : () -> ()

