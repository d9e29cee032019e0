find_package(Threads REQUIRED)
add_compile_options(-O2 -Wall -Wextra -Werror)

if(CMAKE_CROSSCOMPILING_EMULATOR)
  set(quick --quick)
endif()

add_executable(loader hosts/loader.c)
target_link_libraries(loader ${CMAKE_DL_LIBS})

file(GLOB suite_sources CONFIGURE_DEPENDS *.c)
foreach(kind IN LISTS kinds)
  set(library crc32c_ffi::crc32c_ffi)
  set(loadable $<TARGET_FILE:crc32c_ffi::crc32c_ffi>)
  set(scenarios fork reload segv interrupt untouched)

  add_executable(suite_${kind} ${suite_sources})
  target_compile_definitions(suite_${kind} PRIVATE "TESTDATA=\"${PROJECT_SOURCE_DIR}/testdata\"")
  if(kind STREQUAL static)
    set(library crc32c_ffi::static)
    target_compile_definitions(suite_static PRIVATE STATIC_LIBRARY)
    # The archive inside someone's shared library.
    add_library(wrapped MODULE hosts/constructor.c)
    target_link_libraries(wrapped ${library})
    set(loadable $<TARGET_FILE:wrapped>)
    list(APPEND scenarios bare)
  endif()
  target_link_libraries(suite_${kind} ${library} Threads::Threads)
  add_test(NAME ${kind}.suite COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run-suite.sh"
           ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:suite_${kind}> ${quick})
  add_test(NAME ${kind}.exports COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check-exports.sh" $<TARGET_FILE:${library}>)

  set(programs c99 own_constructor library_constructor)
  if(CMAKE_CXX_COMPILER)
    list(APPEND programs cpp)
    add_executable(cpp_${kind} test_cpp.cpp)
    target_compile_options(cpp_${kind} PRIVATE -std=c++11 -pedantic)
  endif()
  add_executable(c99_${kind} hosts/c99.c)
  add_executable(own_constructor_${kind} hosts/constructed.c hosts/constructor.c)
  add_executable(library_constructor_${kind} hosts/constructed.c)
  add_library(constructor_${kind} SHARED hosts/constructor.c)
  target_compile_options(c99_${kind} PRIVATE -std=c99 -pedantic)
  target_link_libraries(constructor_${kind} ${library})
  target_link_libraries(library_constructor_${kind} constructor_${kind})
  foreach(program IN LISTS programs)
    target_link_libraries(${program}_${kind} ${library})
    add_test(NAME ${kind}.${program} COMMAND ${program}_${kind})
  endforeach()

  # An emulator has threads and signal handling of its own.
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    set(scenarios reload)
  endif()
  foreach(scenario IN LISTS scenarios)
    add_test(NAME ${kind}.${scenario} COMMAND loader ${scenario} ${loadable})
  endforeach()
endforeach()

# A library that calls ours without listing it, so that its constructor runs first.
add_library(underlinked SHARED hosts/constructor.c)
target_include_directories(underlinked PRIVATE ../include)
add_executable(underlinked_constructor hosts/constructed.c)
target_link_libraries(underlinked_constructor crc32c_ffi::crc32c_ffi underlinked)
add_test(NAME shared.underlinked_constructor COMMAND underlinked_constructor)

if(NOT CMAKE_CROSSCOMPILING)
  set(other "${CMAKE_CURRENT_BINARY_DIR}/libother.so")
  add_custom_command(
    OUTPUT "${other}"
    COMMAND "${CMAKE_COMMAND}" -E env CGO_ENABLED=1 "${CRC32C_FFI_GO}" build -buildmode=c-shared -o "${other}" main.go
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/hosts/testdata/other"
    DEPENDS hosts/testdata/other/main.go
    VERBATIM)
  add_custom_target(other_go ALL DEPENDS "${other}")
  add_test(NAME shared.beside-go COMMAND loader beside-go $<TARGET_FILE:crc32c_ffi::crc32c_ffi> "${other}")
endif()

get_directory_property(all_tests TESTS)
set_tests_properties(${all_tests} PROPERTIES TIMEOUT 900)
