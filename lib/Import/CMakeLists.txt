cprog_library(CProgImport
  SOURCES
    Arithmetic.cpp
    CProg/CProgReader.cpp
    CProg/Habits.cpp
    CProg/Names.cpp
    CProg/Parser.cpp
    CProg/Scopes.cpp
    CProg/Target.cpp
    Code/Clang.cpp
    Code/Dialects.cpp
    Code/LLVMReader.cpp
    DiagnosticPrinter.cpp
    Dioph/Compiler.cpp
    Dioph/DiophReader.cpp
    Expression.cpp
    Hints.cpp
    Horn/Clauses.cpp
    Horn/Evaluation.cpp
    Horn/HornReader.cpp
    Horn/Scanner.cpp
    Horn/Script.cpp
    Horn/Steps.cpp
    Horn/TermBuilder.cpp
    Import.cpp
    Isolation.cpp
    Lexer.cpp
    Mlir/MlirReader.cpp
    Net/ContestQueries.cpp
    Net/LolaQueries.cpp
    Net/LolaReader.cpp
    Net/NetDraft.cpp
    Net/PnmlLabels.cpp
    Net/PnmlReader.cpp
    Net/Queries.cpp
    Net/TtsReader.cpp
    Net/Words.cpp
    Net/Xml.cpp
    Pasted.cpp
    Reporter.cpp
    Source.cpp
    Spec/MistReading.cpp
    Spec/SpecReader.cpp
    TokenStream.cpp
  USES CProgDialect CProgVASSDialect
  SHARED pugixml)
set_source_files_properties(Code/Clang.cpp PROPERTIES
  COMPILE_DEFINITIONS CPROG_LLVM_TOOLS="${LLVM_TOOLS_BINARY_DIR}")
