module {
  vass.system @main {
    %sum = vass.counter "sum"
    vass.state @loop4
    vass.state @end
    vass.state @start
    vass.state @finish
    vass.init @start where %sum == 0
    vass.target @finish where %sum == 0
    vass.transition @loop4 -> @end
    vass.transition @loop4 -> @loop4 do %sum = 2 * %sum
    vass.transition @loop4 -> @loop4 do %sum = %sum + 2
    vass.transition @start -> @loop4 do %sum = %sum + 1
    vass.transition @loop4 -> @finish do %sum = %sum - 8
  }
}
