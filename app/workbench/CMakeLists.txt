ringdown_qt_library(ringdown-workbench)
target_link_libraries(ringdown-workbench PUBLIC ringdown-widgets ringdown-devices)
target_compile_definitions(ringdown-workbench PRIVATE RINGDOWN_SAMPLES_DIR="${RINGDOWN_SAMPLES_DIR}")

# The manual is built in, so that Help works offline wherever the program is.
file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/images/*.png)
qt_add_resources(ringdown-workbench manual PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${manual})

add_executable(ringdown main.cpp)
target_link_libraries(ringdown PRIVATE ringdown-workbench)
