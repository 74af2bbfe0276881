# What `cmake --install` and CPack deliver, beside the tools and the plugin.

include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/CProg)
get_property(libraries GLOBAL PROPERTY CPROG_LIBRARIES)
install(TARGETS ${libraries} EXPORT CProgTargets
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT CProgTargets NAMESPACE CProg:: DESTINATION ${config_dir})
configure_file(cmake/CProgConfig.cmake.in CProgConfig.cmake @ONLY)
write_basic_package_version_file(CProgConfigVersion.cmake
  COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/CProgConfig.cmake
  ${PROJECT_BINARY_DIR}/CProgConfigVersion.cmake DESTINATION ${config_dir})

install(DIRECTORY include/cprog ${CPROG_GENERATED_DIR}/cprog TYPE INCLUDE)
install(DIRECTORY dialects/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cprog/Dialect
  FILES_MATCHING PATTERN *.td)
install(DIRECTORY examples editors DESTINATION ${CMAKE_INSTALL_DATADIR}/cprog)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/cprog)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/cprog)

# dpkg-shlibdeps cannot see the libraries that are loaded on first use.
set(loaded_packages "")
find_program(CPROG_DPKG_QUERY dpkg-query)
foreach(name IN ITEMS flint glpk pari z3)
  if(CPROG_DPKG_QUERY)
    file(REAL_PATH ${CPROG_${name}_LIBRARY} file)
    execute_process(COMMAND ${CPROG_DPKG_QUERY} -S ${file}
      OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" owner "${owner}")
    list(APPEND loaded_packages ${owner})
  endif()
endforeach()
list(JOIN loaded_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME cprog)
set(CPACK_PACKAGE_CONTACT "The cprog project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "clang-22, z3 | cvc5")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "libmlir-22-dev, llvm-22-dev, libgmp-dev, libpugixml-dev, mlir-22-tools, graphviz, bash-completion")
include(CPack)
