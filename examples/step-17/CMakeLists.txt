cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-17 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-17 step-17.cc)
target_link_libraries(step-17 dealvem::dealvem)
