cprog_library(CProgPipelines
  SOURCES Pipelines.cpp ReadEquations.cpp
  USES CProgAnalysis CProgConversion CProgExport CProgTransforms)
