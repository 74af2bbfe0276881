add_subdirectory(Common)
add_subdirectory(CProg)
add_subdirectory(VASS)
