module {
  vass.system @main {
    %x = vass.counter "x"
    %y = vass.counter "y"
    vass.state @loop4
    vass.state @end
    vass.init @loop4 where %x == 1 and %y == 0
    vass.target @end where %x == 1001 and %y == 7
    vass.transition @loop4 -> @end choices [0 at 4:1]
    vass.transition @loop4 -> @loop4 do %x = %y + 1, %y = %x choices [1 at 4:1]
  }
}
