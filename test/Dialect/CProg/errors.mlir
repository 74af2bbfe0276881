// RUN: cprog-opt %s --split-input-file --verify-diagnostics

cprog.program @p {
  // expected-error @+1 {{jumps to the unknown label "away"}}
  cprog.goto ["away"]
}

// -----

cprog.program @p {
  cprog.label "here"
  // expected-error @+1 {{repeats the name "here"}}
  cprog.label "here"
}

// -----

cprog.program @p {
  %a = cprog.counter "x"
  // expected-error @+1 {{repeats the name "x"}}
  %b = cprog.counter "x"
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{needs different counters}}
  cprog.transfer %x into %x
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{this counter is assigned twice}}
  cprog.update %x = 1, %x = 2
}

// -----

cprog.program @p {
  %x = cprog.counter "x" local
  // expected-error @+1 {{cannot mention a local counter}}
  cprog.init %x == 1
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{uses more counters than it has operands}}
  "cprog.assume"(%x) <{condition = #cprog.condition<v1 ge 0>}> : (!cprog.counter) -> ()
}

// -----

cprog.program @p {
  // expected-error @+1 {{cannot stand in a 'cprog.program'}}
  %c = arith.constant 1 : i32
}
