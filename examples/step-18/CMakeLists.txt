cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-18 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-18 step-18.cc)
target_link_libraries(step-18 dealvem::dealvem)
