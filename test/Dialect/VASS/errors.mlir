// RUN: cprog-opt %s --split-input-file --verify-diagnostics

// expected-error @+1 {{needs exactly one 'vass.init' and one 'vass.target'}}
vass.system @s {
  vass.state @p
  vass.init @p
}

// -----

vass.system @s {
  vass.state @p
  vass.init @p
  vass.target @p
  // expected-error @+1 {{names the unknown state @q}}
  vass.transition @p -> @q
}

// -----

vass.system @s {
  %a = vass.counter "x"
  // expected-error @+1 {{repeats the name "x"}}
  %b = vass.counter "x"
}

// -----

// expected-error @+1 {{needs an integer for the removed counter "x"}}
vass.system @s removed {x = "five"} {
  vass.state @p
  vass.init @p
  vass.target @p
}

// -----

vass.system @s {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p
  vass.target @p
  // expected-error @+1 {{cannot multiply counters, since a system is affine}}
  vass.transition @p -> @p with in0 = %x * %x do %x = in0
}

// -----

vass.system @s {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p
  vass.target @p
  // expected-error @+1 {{has a choice after a failure}}
  vass.transition @p -> @p choices [failure at 1:1, 0]
}

// -----

vass.system @s {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p
  vass.target @p
  // expected-error @+1 {{needs a free input of its own for each such choice}}
  vass.transition @p -> @p with in0 = %x floordiv 2 do %x = in0 choices [in0 at 1:1]
}

// -----

vass.system @s {
  %x = vass.counter "x"
  vass.state @p
  vass.init @p
  vass.target @p
  // expected-error @+1 {{reads an input that 'with' has not introduced}}
  vass.transition @p -> @p do %x = in0
}
