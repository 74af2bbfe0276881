# A static library may leave any symbol open. So each is also linked whole, with
# only what it declares that it uses, and the build fails if that is not enough.

# The sanitizers leave their own symbols to the executable.
if(CPROG_SANITIZE)
  return()
endif()

file(GENERATE OUTPUT Empty.cpp CONTENT "")
get_property(libraries GLOBAL PROPERTY CPROG_LIBRARIES)
foreach(library IN LISTS libraries)
  get_target_property(type ${library} TYPE)
  if(type STREQUAL STATIC_LIBRARY)
    add_library(only-${library} MODULE Empty.cpp)
    target_link_libraries(only-${library} PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,${library}>)
    target_link_options(only-${library} PRIVATE LINKER:--no-undefined LINKER:--no-gc-sections)
    set_target_properties(only-${library} PROPERTIES LIBRARY_OUTPUT_DIRECTORY .)
  endif()
endforeach()
