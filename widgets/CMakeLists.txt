ringdown_qt_library(ringdown-widgets)
target_link_libraries(ringdown-widgets PRIVATE QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport Qt6::Svg)

set(resources ${PROJECT_SOURCE_DIR}/resources)
file(GLOB icons CONFIGURE_DEPENDS ${resources}/icons/*.svg)
qt_add_resources(ringdown-widgets look PREFIX / BASE ${resources} FILES ${icons} ${resources}/theme.qss)
