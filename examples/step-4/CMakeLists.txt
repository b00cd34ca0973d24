cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-4 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-4 step-4.cc)
target_link_libraries(step-4 dealvem::dealvem)
