cmake_minimum_required(VERSION 3.22)
project(Ringdown VERSION 0.1.0 DESCRIPTION "Modal analysis and resynthesis of struck sounds" LANGUAGES C CXX)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/QtCode.cmake)

add_subdirectory(core)
add_subdirectory(widgets)
add_subdirectory(app)
include(cmake/Install.cmake)

find_package(benchmark QUIET)
option(RINGDOWN_TESTS "Build the tests and benchmarks" ${benchmark_FOUND})
if(RINGDOWN_TESTS)
    enable_testing()
    add_subdirectory(tests)
    include(cmake/Lint.cmake)
endif()
