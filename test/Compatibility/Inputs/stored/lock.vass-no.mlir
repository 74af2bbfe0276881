module {
  vass.system @main {
    %idle = vass.counter "idle" natural
    %busy = vass.counter "busy" natural
    %lock = vass.counter "lock" natural
    vass.state @choose2
    vass.state @end
    vass.init @choose2 where %idle >= 1 and %busy == 0 and %lock == 1
    vass.target @end where %busy >= 2
    vass.transition @choose2 -> @choose2 when %idle >= 1 and %lock >= 1 do %idle = %idle - 1, %busy = %busy + 1, %lock = %lock - 1 choices [0 at 2:1]
    vass.transition @choose2 -> @choose2 when %busy >= 1 do %idle = %idle + 1, %busy = %busy - 1, %lock = %lock + 1 choices [1 at 2:1]
    vass.transition @choose2 -> @end choices [2 at 2:1]
  }
}
