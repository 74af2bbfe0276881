cprog_passes(Analysis)
cprog_library(CProgAnalysis
  SOURCES Analyse.cpp Classify.cpp Compare.cpp ComparisonAttribute.cpp Dependence.cpp Evidence.cpp Reach.cpp
    RunAttribute.cpp SourceRun.cpp Summarise.cpp ToOneCounter.cpp WayBack.cpp
  USES CProgBridge CProgEncodings)
