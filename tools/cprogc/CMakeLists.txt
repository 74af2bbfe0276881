cprog_tool(cprogc
  SOURCES Batch.cpp Main.cpp Options.cpp Output.cpp Progress.cpp QueryPrinter.cpp Single.cpp
    Watchdog.cpp
  USES CProgDriver)

# Loading the shared LLVM and MLIR takes ten times as long as a small program.
# lld picks what it needs from the archives in any order.
if(CPROG_USES_LLD AND NOT CPROG_SANITIZE)
  file(GLOB archives ${LLVM_LIBRARY_DIR}/libMLIR*.a ${LLVM_LIBRARY_DIR}/libLLVM*.a)
  set_target_properties(cprogc PROPERTIES CPROG_STATIC ON INSTALL_RPATH "")
  target_link_libraries(cprogc PRIVATE ${archives} ${CPROG_STATIC_GMP} ${CPROG_STATIC_PUGIXML}
    z zstd)
  target_link_options(cprogc PRIVATE -no-pie -static-libstdc++ -static-libgcc)
endif()
