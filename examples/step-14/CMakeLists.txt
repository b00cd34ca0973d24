cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-14 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-14 step-14.cc)
target_link_libraries(step-14 dealvem::dealvem)
