module {
  cprog.program @main {
    %a = cprog.counter "a"
    %b = cprog.counter "b"
    %c_0 = cprog.counter "c[0]"
    %c_1 = cprog.counter "c[1]"
    %c_2 = cprog.counter "c[2]"
    %assert = cprog.counter "assert"
    %n = cprog.counter "n" natural
    %uses_1 = cprog.counter "uses.1" local
    cprog.init %a >= 2 and (%a <= 4 or %a == 1000000000000000000000000000000) and %n == 1
    cprog.target %c_2 == 36 and %b <> 5
    cprog.loop {
      cprog.update %b = %b + 2, %uses_1 = %uses_1 + 1
    }
    cprog.choose {
      cprog.zero %b
    } or {
      cprog.assume %a <= %b - 1
      cprog.update %a = %b, %b = %a
    }
    cprog.update %c_0 = %c_0 + 1
    cprog.update %c_1 = %c_1 + 2
    cprog.if %a == 3 then {
    } else {
      cprog.halt
    }
    cprog.while %n >= 1 do {
      cprog.update %n = %n - 1
    }
    cprog.square %a into %assert
    cprog.multiply %assert with %c_1 into %a
    cprog.scale %a into %c_1 by 2 : i64
    cprog.transfer %c_1 into %c_2
    cprog.remove %c_0 from %b
    cprog.label "again"
    cprog.goto ["again", "done"]
    cprog.label "done"
  }
}
