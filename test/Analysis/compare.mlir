// RUN: cprog-opt %s --split-input-file --verify-diagnostics --cprog-compare='strict explain certify threads=1' | FileCheck %s

// CHECK-LABEL: cprog.program @right
// CHECK-SAME: certificate = {kind = "invariant and strategy"
// CHECK-SAME: complete = {loops = [{at = "{{[0-9:]+}}", facts = ["rounds: x"]}]
// CHECK-SAME: verdict = "equivalent"
cprog.program @right {
  %x = cprog.counter "x"
  %y = cprog.counter "y"
  cprog.init %x >= 0
  cprog.loop {
    cprog.update %x = %x - 1, %y = %y + 2
  }
  cprog.zero %x
}
// CHECK-LABEL: vass.system @lazy
// CHECK-SAME: difference = "extra", initial = {x = "1"}, run = []
// CHECK-SAME: values = [{unknown = "x", value = "1"}, {unknown = "y'", value = "0"}], verdict = "different"
vass.system @lazy {
  %x = vass.counter "x" natural
  %y = vass.counter "y"
  vass.state @p
  vass.init @p where %y == 0
  vass.target @p
  vass.transition @p -> @p do %x = %x - 1, %y = %y + 2
}
// CHECK: cprog.program @equations {
cprog.program @equations {
  %x = cprog.counter "x" natural
  %y = cprog.counter "y'" natural
  cprog.target %y == 2 * %x
}

// -----

// expected-error@+1 {{there is no 'cprog.program' @equations with the equations}}
module {
  cprog.program @alone {
    %x = cprog.counter "x"
  }
}

// -----

cprog.program @equations {
  %x = cprog.counter "x"
  // expected-error@+1 {{equations have no statements}}
  cprog.zero %x
}

// -----

cprog.program @equations {
  %x = cprog.counter "x"
  // expected-error@+1 {{equations have no quotients}}
  cprog.target in0 == 1 with in0 = (%x) floordiv 2
}
