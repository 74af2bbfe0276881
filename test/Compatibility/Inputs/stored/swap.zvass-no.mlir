module {
  vass.system @main reversed {
    %x = vass.counter "x"
    %y = vass.counter "y"
    %x_end = vass.counter "x_end"
    %y_end = vass.counter "y_end"
    vass.state @end
    vass.state @loop4
    vass.state @loop4.1
    vass.state @done
    vass.state @apply
    vass.state @apply.1
    vass.init @end where %x == 1 and %y == 0 and %x_end == 0 and %y_end == 0
    vass.target @done where %x_end == 1001 and %y_end == 7 and %x == 0 and %y == 0
    vass.transition @end -> @loop4 choices [0 at 4:1]
    vass.transition @loop4 -> @loop4.1 do %x_end = %x_end + 1 choices [1 at 4:1]
    vass.transition @loop4.1 -> @loop4 do %y_end = %y_end + 1 choices [1 at 4:1]
    vass.transition @loop4 -> @apply
    vass.transition @apply -> @done
    vass.transition @apply -> @apply do %x = %x - 1, %x_end = %x_end + 1
    vass.transition @apply -> @apply do %x = %x + 1, %x_end = %x_end - 1
    vass.transition @apply -> @apply do %y = %y - 1, %y_end = %y_end + 1
    vass.transition @apply -> @apply do %y = %y + 1, %y_end = %y_end - 1
    vass.transition @loop4.1 -> @apply.1
    vass.transition @apply.1 -> @done
    vass.transition @apply.1 -> @apply.1 do %x = %x - 1, %y_end = %y_end + 1
    vass.transition @apply.1 -> @apply.1 do %x = %x + 1, %y_end = %y_end - 1
    vass.transition @apply.1 -> @apply.1 do %y = %y - 1, %x_end = %x_end + 1
    vass.transition @apply.1 -> @apply.1 do %y = %y + 1, %x_end = %x_end - 1
  }
}
