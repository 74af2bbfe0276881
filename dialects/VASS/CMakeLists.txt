cprog_dialect(VASS)
cprog_library(CProgVASSDialect
  SOURCES SystemBuilder.cpp VASSDialect.cpp VASSOps.cpp
  USES CProgDialectCommon)
