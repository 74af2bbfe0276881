cprog_library(CProgBridge
  SOURCES Bridge.cpp
  USES CProgDialect CProgVASSDialect CProgSystem)
