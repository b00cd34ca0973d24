cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-8 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-8 step-8.cc)
target_link_libraries(step-8 dealvem::dealvem)
