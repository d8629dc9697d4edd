cmake_minimum_required(VERSION 3.22)
project(my_ltlpath CXX)

find_package(ltlpath 1.0 REQUIRED)
add_executable(my-ltlpath main.cpp)
target_link_libraries(my-ltlpath PRIVATE ltlpath::cli)
