# Each NAME_test.cpp is one Qt Test program and one CTest entry, called FOLDER/NAME.

ringdown_sources(support ${CMAKE_CURRENT_SOURCE_DIR}/support)
add_library(ringdown-test-support STATIC ${support})
target_link_libraries(ringdown-test-support PUBLIC ringdown-core Qt6::Test Eigen3::Eigen PkgConfig::HIGHWAY)
pkg_check_modules(LAPACKE REQUIRED IMPORTED_TARGET lapacke)
target_link_libraries(ringdown-test-support PRIVATE PkgConfig::LAPACKE)
target_compile_definitions(ringdown-test-support PUBLIC
    RINGDOWN_SAMPLES_DIR="${RINGDOWN_SAMPLES_DIR}"
    RINGDOWN_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    RINGDOWN_BUILD_DIR="${PROJECT_BINARY_DIR}"
    RINGDOWN_CLI="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/ringdown-cli")
set(quick_to_compile $<$<CONFIG:Release>:-O1>)
target_compile_options(ringdown-test-support PRIVATE ${quick_to_compile})
target_precompile_headers(ringdown-test-support PRIVATE <QTest> <complex> <filesystem> <functional> <random>)
set_target_properties(ringdown-test-support PROPERTIES AUTOMOC ON)

# The tests of the window share a precompiled header that has the widgets too.
file(CONFIGURE OUTPUT window_test_headers.cpp CONTENT "")
add_library(ringdown-window-test-headers STATIC ${CMAKE_CURRENT_BINARY_DIR}/window_test_headers.cpp)
target_link_libraries(ringdown-window-test-headers PUBLIC ringdown-test-support Qt6::Widgets)
target_compile_options(ringdown-window-test-headers PRIVATE ${quick_to_compile})
target_precompile_headers(ringdown-window-test-headers PRIVATE <QtWidgets> <QTest> <complex> <filesystem> <random> <thread>)

# The tests of what runs on several threads, which are all that ThreadSanitizer is given.
set(threaded "analyzer|_methods?_test|audio_tape|engine|export_test|library/|app/devices/|app/workbench/")
add_custom_target(ringdown-tests)
if(RINGDOWN_SANITIZE STREQUAL thread)
    add_library(ringdown-plain-fork OBJECT sanitizers/plain_fork.cpp)
    target_link_libraries(ringdown-test-support INTERFACE $<TARGET_OBJECTS:ringdown-plain-fork>)
endif()

# ringdown_tests(FOLDER [LIBRARY...]): the tests in FOLDER and below.
function(ringdown_tests folder)
    file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*_test.cpp)
    if(RINGDOWN_SANITIZE STREQUAL thread)
        list(FILTER tests INCLUDE REGEX ${threaded})
    endif()
    foreach(test IN LISTS tests)
        get_filename_component(target ${test} NAME_WE)
        string(REPLACE "_test.cpp" "" name ${test})
        add_executable(${target} ${test})
        target_link_libraries(${target} PRIVATE ringdown-test-support ringdown-start ${ARGN})
        target_compile_options(${target} PRIVATE ${quick_to_compile})
        set_target_properties(${target} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
        if(NOT ARGN)
            target_precompile_headers(${target} REUSE_FROM ringdown-test-support)
        elseif(folder MATCHES "widgets|workbench")
            target_link_libraries(${target} PRIVATE ringdown-window-test-headers)
            target_precompile_headers(${target} REUSE_FROM ringdown-window-test-headers)
        endif()
        if(folder STREQUAL app/workbench)
            add_dependencies(${target} ringdown)
        elseif(folder MATCHES "^app/")
            add_dependencies(${target} ringdown-cli)
        endif()
        add_dependencies(ringdown-tests ${target})
        add_test(NAME ${name} COMMAND ${target})
        set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT "QT_QPA_PLATFORM=offscreen;${sanitizer_environment}")
        if(name MATCHES "devices/|window_audio|tracker_window")
            set_tests_properties(${name} PROPERTIES RUN_SERIAL ON) # live sound does not wait for a busy machine
        endif()
    endforeach()
endfunction()

ringdown_tests(core)
ringdown_tests(widgets ringdown-widgets)
ringdown_tests(library Ringdown::core)
ringdown_tests(app/cli)
ringdown_tests(app/devices ringdown-devices)
ringdown_tests(app/workbench ringdown-workbench)

# These would only repeat, far more slowly, what the tests above do under a sanitizer.
if(NOT RINGDOWN_SANITIZE)
    ringdown_tests(experiments ringdown-experiments)
    ringdown_tests(packaging)
    add_dependencies(install_test ringdown ringdown-cli ringdown-library)
    add_subdirectory(benchmarks)
    add_subdirectory(experiments)
endif()
