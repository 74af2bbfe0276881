// RUN: cprogc --emit=dot %s | dot -Tsvg | FileCheck %s
// RUN: cprogc --emit=chc %s | z3 -in | FileCheck %s --check-prefix=UNSAT
// RUN: cprogc --emit=smtlib %s | z3 -in | FileCheck %s --check-prefix=SAT
// RUN: cprogc --emit=smtlib %s | cvc5 --lang=smt2 | FileCheck %s --check-prefix=SAT
// RUN: cprogc --emit=cprog %s | cprogc --expect=reachable -
// RUN: cprogc --emit=mlir %s | cprogc --from=mlir --expect=reachable -
// RUN: cprogc --json %s | %python -m json.tool | FileCheck %s --check-prefix=JSON

// Names stay text in every output.
// CHECK: >&quot;]; \N &amp;lt; loop</text>
// UNSAT: {{^}}unsat{{$}}
// SAT: {{^}}sat{{$}}
// JSON: "a| (assert false) \\\n\"": "3"
vass.system @names {
  %x = vass.counter "a| (assert false) \\\n\""
  %y = vass.counter "and"
  %z = vass.counter "\FF"
  vass.state @"\"]; \\N &lt; loop"
  vass.init @"\"]; \\N &lt; loop" where %x == 0
  vass.target @"\"]; \\N &lt; loop" where %x == 3 and %y == %z
  vass.transition @"\"]; \\N &lt; loop" -> @"\"]; \\N &lt; loop" do %x = %x + 1
}
