cprog_library(CProgExecution
  SOURCES NativeProgram.cpp
  USES CProgPipelines
  SHARED MLIRExecutionEngineShared)
