cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-9 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-9 step-9.cc)
target_link_libraries(step-9 dealvem::dealvem)
