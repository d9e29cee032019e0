cmake_minimum_required(VERSION 3.21)

file(STRINGS include/crc32c.h version_line REGEX "^#define CRC32C_FFI_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" header_version "${version_line}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/crc32c.h)
project(crc32c_ffi VERSION ${header_version} DESCRIPTION "CRC-32C and its algebra" LANGUAGES C)

option(CRC32C_FFI_TESTS "Build the C and C++ tests" ${PROJECT_IS_TOP_LEVEL})
option(CRC32C_FFI_INSTALL "Install the libraries, headers and packages" ${PROJECT_IS_TOP_LEVEL})

find_program(CRC32C_FFI_GO go)
if(NOT CRC32C_FFI_GO)
  message(FATAL_ERROR "Building crc32c-ffi needs Go 1.24 or later, but 'go' is not on PATH.")
endif()

set(shared_name libcrc32c_ffi.so.${PROJECT_VERSION})
set(static_name libcrc32c_ffi.a)
set(kinds shared)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|aarch64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8 AND NOT SKBUILD)
  list(APPEND kinds static)
endif()

# The scripts do the building, so that their flags stand in one place.
set(library_dir "${PROJECT_BINARY_DIR}/lib")
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS capi/* crc/* include/* internal/*)
get_filename_component(go_dir "${CRC32C_FFI_GO}" DIRECTORY)
set(compiler "${CMAKE_C_COMPILER} ${CMAKE_C_COMPILER_ARG1}")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
  string(APPEND compiler " ${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
if(CMAKE_SYSROOT)
  string(APPEND compiler " --sysroot=${CMAKE_SYSROOT}")
endif()
foreach(kind IN LISTS kinds)
  add_custom_command(
    OUTPUT "${library_dir}/${${kind}_name}"
    COMMAND "${CMAKE_COMMAND}" -E env "PATH=${go_dir}:$ENV{PATH}" "CC=${compiler}" "AR=${CMAKE_AR}"
            bash "${PROJECT_SOURCE_DIR}/scripts/build-${kind}.sh" "${library_dir}"
    DEPENDS ${library_sources} go.mod go.sum scripts/common.sh scripts/build-${kind}.sh
    COMMENT "Building ${${kind}_name}"
    VERBATIM)
  add_custom_target(crc32c_ffi_${kind} ALL DEPENDS "${library_dir}/${${kind}_name}")
endforeach()

# The installed package and this build tree define their targets alike.
include(cmake/targets.cmake)
_crc32c_ffi_import("${library_dir}" "${PROJECT_SOURCE_DIR}/include" ${PROJECT_VERSION} "${kinds}" GLOBAL)
add_dependencies(crc32c_ffi::crc32c_ffi crc32c_ffi_shared)
if(TARGET crc32c_ffi::static)
  add_dependencies(crc32c_ffi::static crc32c_ffi_static)
endif()

if(SKBUILD)
  install(PROGRAMS "${library_dir}/${shared_name}" DESTINATION crc32c_ffi RENAME libcrc32c_ffi.so)
  return()
endif()
if(CRC32C_FFI_INSTALL)
  include(cmake/install.cmake)
endif()
if(CRC32C_FFI_TESTS)
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER OR DEFINED ENV{CI})
    enable_language(CXX)
  else()
    message(WARNING "There is no C++ compiler, so the C++ test is skipped.")
  endif()
  enable_testing()
  add_subdirectory(c_tests)
endif()
