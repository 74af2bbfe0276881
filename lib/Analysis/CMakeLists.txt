cprog_passes(Analysis)
cprog_library(CProgAnalysis
  SOURCES Classify.cpp Reach.cpp ToOneCounter.cpp
  USES CProgBridge CProgPortfolio)
