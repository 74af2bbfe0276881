cprog_dialect(CProg)
cprog_library(CProgDialect
  SOURCES ControlFlow.cpp CProgDialect.cpp CProgOps.cpp ProgramBuilder.cpp
  USES CProgDialectCommon)
