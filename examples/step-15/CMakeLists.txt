cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-15 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-15 step-15.cc)
target_link_libraries(step-15 dealvem::dealvem)
