# ringdown_qt_library(TARGET): a static library of the sources in this folder and below.
# Qt's headers cost more to read than our code does, so they are precompiled, and each folder is compiled as one unit.
function(ringdown_qt_library target)
    ringdown_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(${target} STATIC ${sources})
    set_target_properties(${target} PROPERTIES AUTOMOC ON)
    ringdown_unit_for_each_folder(${target})
    target_link_libraries(${target} PUBLIC ringdown-core Qt6::Widgets)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
    target_precompile_headers(${target} PRIVATE <QtWidgets> <complex> <filesystem> <set> <span> <thread>)
endfunction()
