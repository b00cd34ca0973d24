cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-11 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-11 step-11.cc)
target_link_libraries(step-11 dealvem::dealvem)
