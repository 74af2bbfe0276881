cprog_passes(Pipelines)
cprog_library(CProgPipelines
  SOURCES DischargeAsserts.cpp Pipelines.cpp ReadEquations.cpp
  USES CProgAnalysis CProgConversion CProgExport CProgTransforms)
