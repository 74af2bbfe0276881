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

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{cannot have a free input; use 'cprog.havoc'}}
  cprog.update %x = in0 with in0
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{needs a positive constant as a divisor}}
  cprog.assert in0 == 0 with in0 = %x floordiv 0
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{reads an input that 'with' has not introduced}}
  cprog.assume in0 == 0
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{reads an input that 'with' has not introduced}}
  cprog.assume in0 == 0 with in0 = in0 floordiv 2
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{needs a counter}}
  "cprog.havoc"() : () -> ()
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{needs different counters}}
  cprog.havoc %x, %x
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{must stand in a 'cprog.loop' or a 'cprog.while'}}
  cprog.break
}

// -----

cprog.program @p {
  %x = cprog.counter "x"
  // expected-error @+1 {{must stand in a 'cprog.loop' or a 'cprog.while'}}
  cprog.continue
}
