cprog_passes(Conversion)
cprog_library(CProgConversion
  SOURCES
    CProgToLLVM/CProgToLLVM.cpp
    CProgToMonogenic/CProgToMonogenic.cpp
    CProgToMonogenic/Gadgets.cpp
    CProgToStd/CProgToStd.cpp
    CProgToVASS/CProgToVASS.cpp
    RelaxNaturals/RelaxNaturals.cpp
    Segments.cpp
    VASSToCProg/VASSToCProg.cpp
  USES CProgDialect CProgVASSDialect)
target_include_directories(CProgConversion PRIVATE .)
