cprog_tool(cprogc
  SOURCES Batch.cpp Help.cpp Main.cpp Options.cpp Output.cpp Progress.cpp QueryPrinter.cpp Single.cpp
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

  set(script ${CMAKE_CURRENT_SOURCE_DIR}/LateInitialisers.ld)
  target_sources(cprogc PRIVATE LateInitialisers.cpp)
  target_link_options(cprogc PRIVATE LINKER:--script=${script}
    LINKER:--wrap=_ZN4llvm11LLVMContextC1Ev)
  set_target_properties(cprogc PROPERTIES LINK_DEPENDS ${script})
endif()

install(FILES completion.bash RENAME cprogc
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

find_program(CPROG_HELP2MAN help2man)
if(CPROG_HELP2MAN AND NOT CPROG_SANITIZE)
  add_custom_command(OUTPUT cprogc.1.gz
    COMMAND ${CPROG_HELP2MAN} --no-info --include=${CMAKE_CURRENT_SOURCE_DIR}/manual.h2m
      --output=cprogc.1 $<TARGET_FILE:cprogc>
    COMMAND gzip -9nf cprogc.1
    DEPENDS cprogc manual.h2m)
  add_custom_target(manual-page ALL DEPENDS cprogc.1.gz)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cprogc.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
