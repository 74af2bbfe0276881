cprog_library(CProgExport
  SOURCES
    ComparisonReport.cpp
    CProgWriter.cpp
    DotWriter.cpp
    ExpressionText.cpp
    HornReport.cpp
    JsonReport.cpp
    LLVMIRWriter.cpp
    NetReport.cpp
    PnmlWriter.cpp
    SmtWriters.cpp
    TextReport.cpp
    Trace.cpp
  USES CProgAnalysis CProgConversion CProgImport)
