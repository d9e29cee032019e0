# Defines crc32c_ffi::crc32c_ffi and, if it is among the kinds, crc32c_ffi::static.
function(_crc32c_ffi_import library_dir include_dir version kinds)
  string(REGEX MATCH "^[0-9]+" major "${version}")
  add_library(crc32c_ffi::crc32c_ffi SHARED IMPORTED ${ARGN})
  set_target_properties(crc32c_ffi::crc32c_ffi PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libcrc32c_ffi.so.${version}"
    IMPORTED_SONAME libcrc32c_ffi.so.${major}
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  if("static" IN_LIST kinds)
    add_library(crc32c_ffi::static STATIC IMPORTED ${ARGN})
    set_target_properties(crc32c_ffi::static PROPERTIES
      IMPORTED_LOCATION "${library_dir}/libcrc32c_ffi.a"
      INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  endif()
endfunction()
