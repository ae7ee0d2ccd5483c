# The imported targets, for both an installation and a build from source.

# Further arguments, such as GLOBAL, go to add_library.
function(_dialex_import library_dir include_dir abi)
  add_library(dialex::dialex SHARED IMPORTED ${ARGN})
  set_target_properties(dialex::dialex PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libdialex.so"
    IMPORTED_SONAME "libdialex.so.${abi}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")

  add_library(dialex::static STATIC IMPORTED ${ARGN})
  set_target_properties(dialex::static PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libdialex.a"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "util;rt;pthread;m;dl")

  # Under --as-needed, a program that calls regex only from a shared library would lose the drop-in
  # and silently get the C library's regex. SHELL: keeps the three words together.
  add_library(dialex::compat SHARED IMPORTED ${ARGN})
  set_target_properties(dialex::compat PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libdialex_compat.so"
    IMPORTED_SONAME "libdialex_compat.so.${abi}"
    INTERFACE_LINK_OPTIONS
      "SHELL:-Wl,--push-state,--no-as-needed \"$<TARGET_FILE:dialex::compat>\" -Wl,--pop-state")
endfunction()
