// RUN: cprog-opt %s --split-input-file --verify-diagnostics --vass-reach
// RUN: echo | cprog-opt --cprog-decide 2>&1 | grep "warning: there is no 'vass.system' to decide"
// RUN: echo | cprog-opt --vass-classify 2>&1 | grep "warning: there is no 'vass.system' to classify"

// expected-warning @below {{there is no 'vass.system' to decide}}
module {
  // expected-note @below {{convert-cprog-to-vass makes one of this program}}
  cprog.program @forgotten {
  }
}
