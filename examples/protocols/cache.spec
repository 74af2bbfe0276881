# Any number of caches hold a line as stale, clean or dirty.
# A dirty copy must be the only valid one.
vars
  stale clean dirty writing bus

rules
  # A read makes the dirty copy clean.
  stale >= 1, bus >= 1 -> stale' = stale - 1, clean' = clean + dirty + 1, dirty' = 0;
  # A writer takes the bus, and makes all other copies stale.
  stale >= 1, bus >= 1 -> stale' = stale + clean + dirty - 1, clean' = 0, dirty' = 0,
    writing' = writing + 1, bus' = bus - 1;
  writing >= 1 -> writing' = writing - 1, dirty' = dirty + 1, bus' = bus + 1;
  # An eviction.
  clean >= 1 -> clean' = clean - 1, stale' = stale + 1;
  dirty >= 1 -> dirty' = dirty - 1, stale' = stale + 1;

init
  stale >= 1, clean = 0, dirty = 0, writing = 0, bus = 1

target
  dirty >= 2
  dirty >= 1, clean >= 1
