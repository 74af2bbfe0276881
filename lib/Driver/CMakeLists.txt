cprog_library(CProgDriver
  SOURCES Answer.cpp Compile.cpp Job.cpp
  USES CProgPipelines)
