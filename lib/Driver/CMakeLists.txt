cprog_library(CProgDriver
  SOURCES Answer.cpp Compile.cpp Job.cpp Origins.cpp Questions.cpp Vacuity.cpp
  USES CProgPipelines)
