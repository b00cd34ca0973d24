cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-13 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-13 step-13.cc)
target_link_libraries(step-13 dealvem::dealvem)
