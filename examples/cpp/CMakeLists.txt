cmake_minimum_required(VERSION 3.21)
project(example CXX)

find_package(crc32c_ffi 1 REQUIRED)
add_executable(example main.cpp)
target_compile_features(example PRIVATE cxx_std_17)
target_link_libraries(example PRIVATE crc32c_ffi::crc32c_ffi)
