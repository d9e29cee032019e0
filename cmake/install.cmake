# Both packages find the files relative to themselves, so the tree can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")

# CMake strips only what it has built itself, so --strip needs this.
function(_crc32c_ffi_install_binary name destination)
  install(PROGRAMS "${library_dir}/${name}" DESTINATION "${destination}")
  if(NOT IS_ABSOLUTE "${destination}")
    set(destination "\${CMAKE_INSTALL_PREFIX}/${destination}")
  endif()
  if(CMAKE_STRIP)
    install(CODE "if(CMAKE_INSTALL_DO_STRIP)
      execute_process(COMMAND \"${CMAKE_STRIP}\" ${strip_flags} \"\$ENV{DESTDIR}${destination}/${name}\" COMMAND_ERROR_IS_FATAL ANY)
    endif()")
  endif()
endfunction()
if(APPLE)
  set(strip_flags -x)
endif()

if("shared" IN_LIST kinds)
  if(import_name)
    _crc32c_ffi_install_binary(${shared_name} "${CMAKE_INSTALL_BINDIR}")
  else()
    _crc32c_ffi_install_binary(${shared_name} "${CMAKE_INSTALL_LIBDIR}")
  endif()
  foreach(name IN LISTS link_names import_name)
    install(FILES "${library_dir}/${name}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  endforeach()
endif()
if("static" IN_LIST kinds)
  install(FILES "${library_dir}/${static_name}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()
if(CRC32C_FFI_COMMAND)
  _crc32c_ffi_install_binary(${command_name} "${CMAKE_INSTALL_BINDIR}")
endif()
install(FILES "${library_dir}/THIRD-PARTY-NOTICES.txt" DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/crc32c_ffi" OPTIONAL)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/crc32c_ffi")
configure_package_config_file(cmake/config.cmake.in package/crc32c_ffi-config.cmake
  INSTALL_DESTINATION "${package_dir}"
  PATH_VARS CMAKE_INSTALL_BINDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR
  NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(package/crc32c_ffi-config-version.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${package_dir}")
install(FILES cmake/targets.cmake DESTINATION "${package_dir}")

file(RELATIVE_PATH pkgconfig_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/crc32c_ffi.pc.in crc32c_ffi.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/crc32c_ffi.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
