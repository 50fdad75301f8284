ringdown_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(ringdown-devices STATIC ${sources})
target_link_libraries(ringdown-devices PUBLIC ringdown-core PRIVATE PkgConfig::RTAUDIO PkgConfig::RTMIDI ${CMAKE_DL_LIBS})
