# Like cache.spec, but a write to a clean copy tells nobody.
vars
  stale clean dirty

rules
  stale >= 1 -> stale' = stale - 1, clean' = clean + dirty + 1, dirty' = 0;
  clean >= 1 -> clean' = clean - 1, dirty' = dirty + 1;

init
  stale >= 1, clean = 0, dirty = 0

target
  dirty >= 2
  dirty >= 1, clean >= 1
