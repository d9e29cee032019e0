# The archive is an ordinary library, of the sources that lift writes. So it gets every flag of its parent's.

# lift runs as the project is configured, which a change to any source repeats.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${all_sources})
set(fresh "${PROJECT_BINARY_DIR}/fresh")
file(REMOVE_RECURSE "${fresh}")
file(MAKE_DIRECTORY "${fresh}" "${PROJECT_BINARY_DIR}/members")
file(STRINGS "${PROJECT_SOURCE_DIR}/scripts/host-go.env" host_go REGEX "^[A-Z]")
execute_process(COMMAND "${CMAKE_COMMAND}" -E env ${host_go} ${go_caches} "${CRC32C_FFI_GO}" env GOHOSTOS GOHOSTARCH OUTPUT_VARIABLE host)
string(REGEX REPLACE "^(.+)\n(.+)\n$" "GOOS=\\1;GOARCH=\\2" host "${host}")
execute_process(COMMAND "${CMAKE_COMMAND}" -E env ${host_go} ${host} ${go_caches}
                        "${CRC32C_FFI_GO}" run -trimpath -buildvcs=false ./capi/lift members "${fresh}" amd64 arm64
                WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMAND_ERROR_IS_FATAL ANY)
add_library(crc32c_ffi_static STATIC)
file(GLOB names RELATIVE "${fresh}" "${fresh}/*.c")
foreach(name IN LISTS names)
  file(COPY_FILE "${fresh}/${name}" "${PROJECT_BINARY_DIR}/members/${name}" ONLY_IF_DIFFERENT)
  target_sources(crc32c_ffi_static PRIVATE "${PROJECT_BINARY_DIR}/members/${name}")
endforeach()
file(REMOVE_RECURSE "${fresh}")
target_include_directories(crc32c_ffi_static BEFORE PUBLIC "${PROJECT_SOURCE_DIR}/include")

# The parent's flags come after the defaults, and before those that the archive needs. Its warnings are for its own code.
string(PREPEND CMAKE_C_FLAGS "${default_flags} ")
target_compile_options(crc32c_ffi_static PRIVATE "SHELL:${_CRC32C_FFI_CPPFLAGS} $ENV{CFLAGS} ${archive_flags} -w")
set_target_properties(crc32c_ffi_static PROPERTIES UNITY_BUILD OFF INTERPROCEDURAL_OPTIMIZATION OFF C_CLANG_TIDY "")
set_property(TARGET crc32c_ffi_static PROPERTY C_STANDARD) # whose flag would come last
if(_CRC32C_FFI_AR)
  foreach(rule CMAKE_C_ARCHIVE_CREATE CMAKE_C_ARCHIVE_APPEND)
    string(REPLACE "<CMAKE_AR>" "${_CRC32C_FFI_AR}" ${rule} "${${rule}}")
  endforeach()
endif()

# Its name and place are the same under every parent.
string(REGEX MATCH "^(.*)crc32c_ffi(.*)$" parts ${static_name})
set_target_properties(crc32c_ffi_static PROPERTIES PREFIX "${CMAKE_MATCH_1}" OUTPUT_NAME crc32c_ffi SUFFIX "${CMAKE_MATCH_2}"
                      ARCHIVE_OUTPUT_DIRECTORY "${library_dir}")
foreach(name IN LISTS configurations)
  string(TOUPPER "${name}" name)
  set_target_properties(crc32c_ffi_static PROPERTIES ARCHIVE_OUTPUT_DIRECTORY_${name} "${library_dir}" ${name}_POSTFIX ""
                        INTERPROCEDURAL_OPTIMIZATION_${name} OFF)
endforeach()
