# build/benchmarks/experiments repeats the papers' experiments, and claims_test checks small versions of them.

add_library(ringdown-experiments STATIC estimators.cpp studies.cpp)
target_link_libraries(ringdown-experiments PUBLIC ringdown-test-support)

add_executable(experiments main.cpp drawing.cpp)
target_link_libraries(experiments PRIVATE ringdown-experiments ringdown-start
                      Qt6::Widgets Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
target_compile_options(experiments PRIVATE $<$<CONFIG:Release>:-O0>)
set_target_properties(experiments PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)
