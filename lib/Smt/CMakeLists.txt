cprog_library(CProgSmt
  SOURCES
    Horn.cpp
    Invariant.cpp
    SmtWriter.cpp
    Z3.cpp
  USES CProgSystem)
