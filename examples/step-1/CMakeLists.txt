cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-1 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-1 step-1.cc)
target_link_libraries(step-1 dealvem::dealvem)
