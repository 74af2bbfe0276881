cprog_passes(Analysis)
cprog_library(CProgAnalysis
  SOURCES Classify.cpp Reach.cpp
  USES CProgBridge)
