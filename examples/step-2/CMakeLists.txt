cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release")
project(step-2 C CXX)

find_package(dealvem REQUIRED)

add_executable(step-2 step-2.cc)
target_link_libraries(step-2 dealvem::dealvem)

add_executable(step-2-fe step-2-fe.cc)
target_link_libraries(step-2-fe dealvem::dealvem)
