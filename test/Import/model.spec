# RUN: cprogc --threads=1 --json %s 2>&1 | FileCheck %s
# RUN: cprogc --emit=cprog %s | cprogc --expect=reachable -

# A name may be a keyword of programs. `free` is not in init, so it starts anywhere.
vars loop free done
rules
  loop in [5, 6] -> loop' = 0;
# CHECK: [[@LINE+2]]:38: warning: this rule assigns 'done' twice; the last assignment holds
# CHECK: [[@LINE+1]]:27: note: this one has no effect
  loop = 1, free >= 40 -> done' = 0, done' = done + loop + 1, loop' = loop - 1;
  true -> ;
init loop = 1, done = 0
target
  loop >= 7
  done >= 2, loop = 0
invariants
  loop = 1, done = 1
# CHECK: "initial":{"loop":"1","free":"40","done":"0"}
# CHECK-SAME: "run":[{"choice":1,"at":"{{[0-9:]+}}"},{"choice":3,
