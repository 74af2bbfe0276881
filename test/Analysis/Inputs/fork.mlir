vass.system @fork reversed {
  %x = vass.counter "x"
  vass.state @p
  vass.state @q
  vass.init @p where %x == 0
  vass.target @q where %x == 3
  vass.transition @p -> @p do %x = %x + 10 choices [7]
  vass.transition @p -> @q do %x = %x + 1
  vass.transition @q -> @q do %x = %x + 2
}
