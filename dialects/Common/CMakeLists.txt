cprog_library(CProgDialectCommon
  SOURCES CounterTable.cpp Locations.cpp Syntax.cpp
  USES CProgMath
  SHARED MLIR)
