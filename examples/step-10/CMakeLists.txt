cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-10 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-10 step-10.cc)
target_link_libraries(step-10 dealvem::dealvem)
