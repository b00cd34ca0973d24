cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-3 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-3 step-3.cc)
target_link_libraries(step-3 dealvem::dealvem)
