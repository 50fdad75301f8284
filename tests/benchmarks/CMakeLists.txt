# Each NAME_benchmark.cpp is one Google Benchmark program, build/benchmarks/NAME_benchmark.
# NAME_benchmark.cmake, if there is one, gives ${target} whatever else it needs.

find_package(benchmark REQUIRED)

file(GLOB benchmarks CONFIGURE_DEPENDS *_benchmark.cpp)
foreach(source IN LISTS benchmarks)
    get_filename_component(target ${source} NAME_WE)
    add_executable(${target} ${source})
    target_link_libraries(${target} PRIVATE ringdown-test-support ringdown-start benchmark::benchmark_main)
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)
    include(${CMAKE_CURRENT_SOURCE_DIR}/${target}.cmake OPTIONAL)
endforeach()
