cprog_library(CProgImport
  SOURCES
    Arithmetic.cpp
    CProg/CProgReader.cpp
    CProg/Parser.cpp
    CProg/Scopes.cpp
    DiagnosticPrinter.cpp
    Dioph/DiophReader.cpp
    Expression.cpp
    Import.cpp
    Lexer.cpp
    Reporter.cpp
    Source.cpp
    Spec/MistReading.cpp
    Spec/SpecReader.cpp
    TokenStream.cpp
  USES CProgDialect)
