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
