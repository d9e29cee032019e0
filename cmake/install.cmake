# Both packages find the files relative to themselves, so the tree can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY "${library_dir}/" DESTINATION "${CMAKE_INSTALL_LIBDIR}" USE_SOURCE_PERMISSIONS)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/crc32c_ffi")
configure_package_config_file(cmake/config.cmake.in package/crc32c_ffi-config.cmake
  INSTALL_DESTINATION "${package_dir}"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR
  NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(package/crc32c_ffi-config-version.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${package_dir}")
install(FILES cmake/targets.cmake DESTINATION "${package_dir}")

file(RELATIVE_PATH pkgconfig_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/crc32c_ffi.pc.in crc32c_ffi.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/crc32c_ffi.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
