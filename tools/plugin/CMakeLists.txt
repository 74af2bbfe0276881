add_library(CProgPlugin MODULE Plugin.cpp)
set_target_properties(CProgPlugin PROPERTIES PREFIX "")
target_link_libraries(CProgPlugin PRIVATE CProgPipelines)
install(TARGETS CProgPlugin LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
