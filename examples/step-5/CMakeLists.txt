cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-5 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-5 step-5.cc)
target_link_libraries(step-5 dealvem::dealvem)
