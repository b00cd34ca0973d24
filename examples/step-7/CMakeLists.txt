cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-7 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-7 step-7.cc)
target_link_libraries(step-7 dealvem::dealvem)
