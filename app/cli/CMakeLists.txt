ringdown_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(ringdown-cli ${sources})
target_link_libraries(ringdown-cli PRIVATE ringdown-devices CLI11::CLI11 nlohmann_json::nlohmann_json)
target_precompile_headers(ringdown-cli PRIVATE <CLI/CLI.hpp> <filesystem>)
# Parsing flags takes no time, and CLI11 is slow to optimise.
target_compile_options(ringdown-cli PRIVATE $<$<CONFIG:Release>:-O1>)
if(RINGDOWN_SANITIZE)
    ringdown_unit_for_each_folder(ringdown-cli)
endif()
