cprog_library(CProgSystem
  SOURCES
    MonoidProduct.cpp
    Obstacles.cpp
    Replay.cpp
    Run.cpp
    Shape.cpp
    System.cpp
  USES CProgMath)
