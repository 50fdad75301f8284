pkg_check_modules(AUBIO REQUIRED IMPORTED_TARGET aubio)
target_link_libraries(${target} PRIVATE PkgConfig::AUBIO)
