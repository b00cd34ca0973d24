cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-20 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-20 step-20.cc)
target_link_libraries(step-20 dealvem::dealvem)
