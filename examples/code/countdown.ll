; Two at a time, an odd count never meets 0.
declare void @reach_error()

define void @countdown(i8 %count) {
entry:
  %odd = or i8 %count, 1
  br label %loop
loop:
  %left = phi i8 [ %odd, %entry ], [ %next, %loop ]
  %next = sub i8 %left, 2
  %done = icmp eq i8 %next, 0
  br i1 %done, label %error, label %loop
error:
  call void @reach_error()
  unreachable
}
