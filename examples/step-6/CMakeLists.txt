cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-6 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-6 step-6.cc)
target_link_libraries(step-6 dealvem::dealvem)
