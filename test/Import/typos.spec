# RUN: %exits 1 cprogc %s 2>&1 | FileCheck %s
vars idle busy
rules
# CHECK: [[@LINE+2]]:1: error: 'idel' is not declared in 'vars'
# CHECK: did you mean 'idle'?
idel >= 1 -> busy' = busy + 1;
# CHECK: [[@LINE+1]]:11: error: expected '->', not '&&'
idle >= 1 && busy >= 1 -> busy' = 0;
# CHECK: [[@LINE+1]]:22: error: '3busy' is neither a number nor a name
idle >= 1 -> busy' = 3busy;
init idle = 1
# CHECK: keywords are lower case: write 'target'
Target busy >= 1
