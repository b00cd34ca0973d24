cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-12 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-12 step-12.cc)
target_link_libraries(step-12 dealvem::dealvem)
