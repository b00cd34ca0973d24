cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-16 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-16 step-16.cc)
target_link_libraries(step-16 dealvem::dealvem)
