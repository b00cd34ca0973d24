cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-19 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-19 step-19.cc)
target_link_libraries(step-19 dealvem::dealvem)
