# How cmake --install puts the programs in place, and the Debian package of them that cpack -G DEB makes.

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
set(data ${CMAKE_INSTALL_DATADIR})
set(doc ${data}/doc/ringdown)

install(TARGETS ringdown ringdown-cli)
install(FILES README.md packaging/share/copyright DESTINATION ${doc})
install(DIRECTORY docs DESTINATION ${doc})
if(WIN32 OR APPLE)
    return()
endif()

install(FILES resources/ringdown.desktop DESTINATION ${data}/applications)
install(FILES resources/icons/ringdown.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES resources/ringdown-mime.xml DESTINATION ${data}/mime/packages RENAME ringdown.xml)
install(FILES packaging/share/ringdown.metainfo.xml DESTINATION ${data}/metainfo)
install(FILES packaging/share/ringdown-cli.bash DESTINATION ${data}/bash-completion/completions RENAME ringdown-cli)

# Debian wants manual pages and a changelog compressed, with no time stamp.
function(ringdown_install_compressed file destination)
    get_filename_component(name ${file} NAME)
    set(compressed ${PROJECT_BINARY_DIR}/share/${name}.gz)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
    execute_process(COMMAND gzip -9nc ${file} OUTPUT_FILE ${compressed} COMMAND_ERROR_IS_FATAL ANY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    install(FILES ${compressed} DESTINATION ${destination})
endfunction()

set(CPACK_PACKAGE_CONTACT "The Ringdown maintainers <maintainers@ringdown.example>" CACHE STRING "Who made the package")
string(TIMESTAMP today "%a, %d %b %Y 00:00:00 +0000" UTC)
file(CONFIGURE OUTPUT share/changelog @ONLY CONTENT
    "ringdown (@PROJECT_VERSION@) unstable; urgency=medium\n\n  * Version @PROJECT_VERSION@.\n\n -- @CPACK_PACKAGE_CONTACT@  @today@\n")
ringdown_install_compressed(${PROJECT_BINARY_DIR}/share/changelog ${doc})
foreach(page ringdown.1 ringdown-cli.1)
    ringdown_install_compressed(${PROJECT_SOURCE_DIR}/packaging/share/${page} ${CMAKE_INSTALL_MANDIR}/man1)
endforeach()

set(CPACK_PACKAGE_NAME ringdown)
set(CPACK_PACKAGE_DESCRIPTION
    "Ringdown finds the modes in a recording of a struck object, lets you reshape\nand play them, and exports them to synthesizers, samplers and games.")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};Ringdown;programs;/")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Qt loads these at run time, so they are not among the linked libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, libqt6svg6, libopenblas0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, fonts-inter, sonic-pi-samples")
include(CPack)
