ringdown_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
if(RINGDOWN_SANITIZE STREQUAL thread)
    list(TRANSFORM sources REPLACE ".*/parallel_tbb.cpp" ${PROJECT_SOURCE_DIR}/tests/sanitizers/plain_threads.cpp)
endif()
add_library(ringdown-core STATIC ${sources})
target_include_directories(ringdown-core PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(ringdown-core PRIVATE RINGDOWN_VERSION="${PROJECT_VERSION}")
target_link_libraries(ringdown-core
    PUBLIC Threads::Threads
    PRIVATE ${CMAKE_DL_LIBS} Eigen3::Eigen TBB::tbb nlohmann_json::nlohmann_json
            PkgConfig::FFTW PkgConfig::HIGHWAY PkgConfig::SNDFILE PkgConfig::SOXR)
if(RINGDOWN_SANITIZE)
    target_compile_options(ringdown-core PRIVATE -O1)
    ringdown_unit_for_each_folder(ringdown-core)
    set_property(SOURCE estimation/dense.cpp estimation/real_esprit.cpp estimation/subspace.cpp
                 PROPERTY COMPILE_OPTIONS ${sanitizer_flags_for_eigen})
endif()
