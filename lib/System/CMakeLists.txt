cprog_library(CProgSystem
  SOURCES
    Choices.cpp
    MonoidProduct.cpp
    Obstacles.cpp
    Probe.cpp
    Properties.cpp
    RemoveInputs.cpp
    Replay.cpp
    Run.cpp
    Shape.cpp
    System.cpp
  USES CProgMath)
