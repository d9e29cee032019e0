# Hands CMake's toolchain to the scripts. They build what holds Go: the shared library and the command.

set(compiler "\"${CMAKE_C_COMPILER}\" ${CMAKE_C_COMPILER_ARG1}")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
  string(APPEND compiler " ${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
if(CMAKE_SYSROOT)
  string(APPEND compiler " \"--sysroot=${CMAKE_SYSROOT}\"")
endif()
if(APPLE)
  if(CMAKE_OSX_ARCHITECTURES)
    list(GET CMAKE_OSX_ARCHITECTURES 0 architecture)
    string(APPEND compiler " -arch ${architecture}")
  endif()
  if(CMAKE_OSX_DEPLOYMENT_TARGET AND CMAKE_C_OSX_DEPLOYMENT_TARGET_FLAG MATCHES "=$")
    string(APPEND compiler " ${CMAKE_C_OSX_DEPLOYMENT_TARGET_FLAG}${CMAKE_OSX_DEPLOYMENT_TARGET}")
  endif()
  set(sdk "${CMAKE_OSX_SYSROOT}")
  if(sdk MATCHES "^[^/]+$") # Xcode's generator leaves it a name, such as iphoneos
    execute_process(COMMAND xcrun --sdk ${sdk} --show-sdk-path OUTPUT_VARIABLE sdk OUTPUT_STRIP_TRAILING_WHITESPACE)
  endif()
  if(sdk)
    string(APPEND compiler " -isysroot \"${sdk}\"")
  endif()
endif()
get_filename_component(go_dir "${CRC32C_FFI_GO}" DIRECTORY)
set(with_toolchain "${CMAKE_COMMAND}" -E env "CRC32C_FFI_GO_DIR=${go_dir}" "CC=${compiler}")
if(_CRC32C_FFI_CPPFLAGS)
  list(APPEND with_toolchain "CPPFLAGS=${_CRC32C_FFI_CPPFLAGS}")
endif()

# Flags go to the scripts in a file, which from_cmake in common.sh reads. These are known already.
set(first_flags "${PROJECT_BINARY_DIR}/flags/first")
file(WRITE "${first_flags}" "compile SHELL:${CMAKE_C_FLAGS}\n")
execute_process(COMMAND ${with_toolchain} "CRC32C_FFI_FLAGS=${first_flags}"
                        bash "${PROJECT_SOURCE_DIR}/scripts/describe.sh" "${PROJECT_BINARY_DIR}/lib"
                OUTPUT_VARIABLE description COMMAND_ERROR_IS_FATAL ANY)
list(POP_FRONT description target_os target_shared default_flags archive_flags)
set(go_caches ${description})
if(APPLE AND CMAKE_OSX_ARCHITECTURES MATCHES ";") # the scripts build for one at a time
  set(target_shared none)
endif()

# Writes all the flags that a shared library of this directory would get, for each configuration.
function(_crc32c_ffi_write_flags path target)
  set(text "$<TARGET_PROPERTY:CRC32C_FFI_FLAGS_$<UPPER_CASE:$<CONFIG>>>")
  foreach(name IN LISTS configurations ITEMS "")
    string(TOUPPER "${name}" name)
    set_property(TARGET ${target} PROPERTY CRC32C_FFI_FLAGS_${name}
                 "compile SHELL:${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${name}}
link SHELL:${CMAKE_SHARED_LINKER_FLAGS} ${CMAKE_SHARED_LINKER_FLAGS_${name}}\n")
  endforeach()
  get_directory_property(definitions COMPILE_DEFINITIONS)
  get_directory_property(compiling COMPILE_OPTIONS)
  get_directory_property(linking LINK_OPTIONS)
  # A file may ask only for the language of a compiler. Ours is C in both steps.
  string(REPLACE "$<LINK_LANG" "$<COMPILE_LANG" linking "${linking}")
  string(REPLACE "$<HOST_LINK:" "$<1:" linking "${linking}")
  string(REPLACE "$<DEVICE_LINK:" "$<0:" linking "${linking}")
  string(APPEND text "define $<JOIN:$<1:${definitions}>,\ndefine >\n"
                     "compile $<JOIN:$<1:${compiling}>,\ncompile >\n"
                     "link $<JOIN:$<1:${linking}>,\nlink >\n")
  file(GENERATE OUTPUT "${path}" CONTENT "${text}" CONDITION $<COMPILE_LANGUAGE:C> TARGET ${target})
endfunction()

# Defines the target crc32c_ffi_KIND, for which scripts/build-KIND.sh writes some files.
function(_crc32c_ffi_build kind)
  list(TRANSFORM ARGN PREPEND "${library_dir}/" OUTPUT_VARIABLE outputs)
  set(flags "${PROJECT_BINARY_DIR}/flags/${kind}-$<CONFIG>")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND ${with_toolchain} "CRC32C_FFI_FLAGS=${flags}" bash "${PROJECT_SOURCE_DIR}/scripts/build-${kind}.sh" "${library_dir}"
    DEPENDS ${all_sources} go.mod go.sum "${flags}"
    COMMENT "Building ${ARGV1}"
    VERBATIM)
  add_custom_target(crc32c_ffi_${kind} ALL DEPENDS ${outputs})
  _crc32c_ffi_write_flags("${flags}" crc32c_ffi_${kind})
endfunction()
