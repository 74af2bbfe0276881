cprog_passes(Transforms)
cprog_library(CProgTransforms
  SOURCES
    CoverToReach.cpp
    DeferGuards.cpp
    Fuse.cpp
    NumberChoices.cpp
    ReduceMonoid.cpp
    Relax.cpp
    RemoveDead.cpp
    RemoveInputs.cpp
  USES CProgBridge)
