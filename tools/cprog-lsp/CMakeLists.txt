cprog_tool(cprog-lsp
  SOURCES Main.cpp Ranges.cpp Reading.cpp Server.cpp Tasks.cpp Verdicts.cpp
  USES CProgDriver ${LLVM_LIBRARY_DIR}/libLLVMSupportLSP.a)
