cprog_library(CProgPipelines
  SOURCES Pipelines.cpp
  USES CProgAnalysis CProgConversion CProgExport CProgTransforms)
