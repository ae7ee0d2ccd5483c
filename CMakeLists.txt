# For FetchContent and add_subdirectory: has Cargo build the libraries that a project links.
# By itself it builds and installs libdialex, as Windows needs. docs/install.md describes both.

cmake_minimum_required(VERSION 3.14...3.25)

file(STRINGS Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
file(STRINGS src/libdialex/build.rs abi REGEX "^const ABI_VERSION")
string(REGEX REPLACE ".* = ([0-9]+).*" "\\1" abi "${abi}")
project(dialex VERSION ${version} LANGUAGES NONE)

find_program(DIALEX_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" PATHS "$ENV{HOME}/.cargo/bin")
set(DIALEX_CARGO_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's name for the target")
set(DIALEX_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/target" CACHE PATH "Where Cargo builds")
if(NOT DIALEX_CARGO)
  message(FATAL_ERROR "dialex is built with Cargo: install Rust, or set DIALEX_CARGO")
endif()
if(CMAKE_CROSSCOMPILING AND NOT DIALEX_CARGO_TARGET)
  message(FATAL_ERROR "Set DIALEX_CARGO_TARGET to a name such as aarch64-unknown-linux-gnu")
endif()

# Cargo must build for the target that was configured, whatever the environment says by then.
if(DIALEX_CARGO_TARGET)
  set(target ${DIALEX_CARGO_TARGET})
  set(environment "CARGO_BUILD_TARGET=${target}")
else()
  execute_process(COMMAND "${DIALEX_CARGO}" --version --verbose OUTPUT_VARIABLE about)
  string(REGEX MATCH "host: [^\r\n]+" target "${about}")
  set(environment --unset=CARGO_BUILD_TARGET)
endif()
if(target MATCHES "-windows-msvc")
  set(system msvc)
elseif(target MATCHES "-windows-")
  set(system mingw)
elseif(target MATCHES "-apple-")
  set(system macos)
elseif(target MATCHES "-(linux|freebsd)")
  set(system ${CMAKE_MATCH_1})
else()
  set(system other)
endif()

# The wrapper in .cargo/ must not give way to another, but it is a shell script.
list(APPEND environment --unset=RUSTC_WORKSPACE_WRAPPER)
set(options "")
if(CMAKE_HOST_WIN32)
  set(options --config "build.rustc-workspace-wrapper=''")
endif()
get_filename_component(out "${DIALEX_CARGO_TARGET_DIR}/${DIALEX_CARGO_TARGET}/release" ABSOLUTE)

# Further arguments are the package's files. Cargo heeds .cargo/ only inside the source folder.
function(_dialex_add_cargo_package package)
  add_custom_target(cargo-build-${package}
    COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${DIALEX_CARGO}" build --release --locked
      --package ${package} --target-dir "${DIALEX_CARGO_TARGET_DIR}" ${options}
    BYPRODUCTS ${ARGN}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)
endfunction()

include(cmake/dialex-targets.cmake)
_dialex_describe(${system} ${abi})
set(files ${shared} ${import} ${archive})
list(TRANSFORM files PREPEND "${out}/")
_dialex_add_cargo_package(dialex-c ${files})
_dialex_import(${system} "${out}" "${out}" "${PROJECT_SOURCE_DIR}/include" ${abi} GLOBAL)
add_dependencies(dialex::dialex cargo-build-dialex-c)
add_dependencies(dialex::static cargo-build-dialex-c)
set(builds cargo-build-dialex-c)

if(system MATCHES "^linux$")
  _dialex_add_cargo_package(dialex-compat "${out}/libdialex_compat.so")
  _dialex_import_compat("${out}" ${abi} GLOBAL)
  add_dependencies(dialex::compat cargo-build-dialex-compat)
  list(APPEND builds cargo-build-dialex-compat)
endif()

# Built by itself, the project has nothing that links the libraries.
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  add_custom_target(libraries ALL)
  add_dependencies(libraries ${builds})
  include(cmake/install.cmake)
endif()
