add_subdirectory(Math)
add_subdirectory(Import)
