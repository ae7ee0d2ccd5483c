# The CMakeLists.txt of a project that uses every target. import.cmake brings them in.
cmake_minimum_required(VERSION 3.14)
project(user C)
include(import.cmake)

# The default on Ubuntu and others.
add_link_options(-Wl,--as-needed)

add_executable(shared native.c)
target_link_libraries(shared PRIVATE dialex::dialex)
add_executable(static native.c)
target_link_libraries(static PRIVATE dialex::static)
add_executable(direct unchanged.c)
target_link_libraries(direct PRIVATE dialex::compat)

# Only a shared library calls regex, so the linker sees no need for the drop-in.
add_library(plug_in MODULE unchanged.c)
add_executable(indirect host.c)
target_compile_definitions(indirect PRIVATE PLUG_IN="$<TARGET_FILE:plug_in>")
target_link_libraries(indirect PRIVATE dialex::compat ${CMAKE_DL_LIBS})
