# The imported targets, for both an installation and a build from source.

# Sets `shared`, `soname` and `archive` to the names of libdialex's files, `import` to that of its
# import library, and `libraries` to what the archive needs. The Makefile reads those lists too.
macro(_dialex_describe system abi)
  set(libraries_linux util rt pthread m dl)
  set(libraries_freebsd execinfo pthread m rt util kvm memstat procstat devstat)
  set(libraries_macos iconv)
  set(libraries_mingw kernel32 ntdll userenv ws2_32 dbghelp)
  set(libraries_msvc ${libraries_mingw})
  set(libraries ${libraries_${system}})

  set(archive libdialex.a)
  set(import "")
  if("${system}" MATCHES "^macos$")
    set(shared libdialex.dylib)
    set(soname "@rpath/libdialex.${abi}.dylib")
  elseif("${system}" MATCHES "^(mingw|msvc)$")
    set(shared dialex.dll)
    set(soname "")
    set(import libdialex.dll.a)
    if("${system}" MATCHES "^msvc$")
      set(import dialex.dll.lib)
      set(archive dialex.lib)
    endif()
  else()
    set(shared libdialex.so)
    set(soname libdialex.so.${abi})
  endif()
endmacro()

# Further arguments, such as GLOBAL, go to add_library.
function(_dialex_import system library_dir dll_dir include_dir abi)
  _dialex_describe(${system} ${abi})

  add_library(dialex::dialex SHARED IMPORTED ${ARGN})
  set_target_properties(dialex::dialex PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  if(import)
    set_target_properties(dialex::dialex PROPERTIES
      IMPORTED_LOCATION "${dll_dir}/${shared}"
      IMPORTED_IMPLIB "${library_dir}/${import}")
  else()
    set_target_properties(dialex::dialex PROPERTIES
      IMPORTED_LOCATION "${library_dir}/${shared}"
      IMPORTED_SONAME "${soname}")
  endif()

  add_library(dialex::static STATIC IMPORTED ${ARGN})
  set_target_properties(dialex::static PROPERTIES
    IMPORTED_LOCATION "${library_dir}/${archive}"
    INTERFACE_COMPILE_DEFINITIONS DIALEX_STATIC
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${libraries}")
endfunction()

function(_dialex_import_compat library_dir abi)
  # Under --as-needed, a program that calls regex only from a shared library would lose the drop-in
  # and silently get the C library's regex. SHELL: keeps the three words together.
  add_library(dialex::compat SHARED IMPORTED ${ARGN})
  set_target_properties(dialex::compat PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libdialex_compat.so"
    IMPORTED_SONAME "libdialex_compat.so.${abi}"
    INTERFACE_LINK_OPTIONS
      "SHELL:-Wl,--push-state,--no-as-needed \"$<TARGET_FILE:dialex::compat>\" -Wl,--pop-state")
endfunction()
