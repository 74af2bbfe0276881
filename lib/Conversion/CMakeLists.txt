cprog_passes(Conversion)
cprog_library(CProgConversion
  SOURCES
    CProgToLLVM/CProgToLLVM.cpp
    CProgToMonogenic/CProgToMonogenic.cpp
    CProgToMonogenic/Gadgets.cpp
    CProgToStd/CProgToStd.cpp
    CProgToStd/ExactArithmetic.cpp
    CProgToVASS/CProgToVASS.cpp
    Expansion.cpp
    KeepProperties/KeepProperties.cpp
    RelaxNaturals/RelaxNaturals.cpp
    Segments.cpp
    TargetDeadlock/TargetDeadlock.cpp
    VASSToCProg/VASSToCProg.cpp
  USES CProgDialect CProgVASSDialect)
target_include_directories(CProgConversion PRIVATE .)
