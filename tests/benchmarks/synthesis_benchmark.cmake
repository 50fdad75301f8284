# The same modes as Faust's pm.modeFilter, compiled at -O3, to measure against.

find_program(FAUST faust)
if(NOT FAUST)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
    return()
endif()

file(CONFIGURE OUTPUT faust_modes.dsp CONTENT [[
import("stdfaust.lib");
process = _ <: par(i, 200, pm.modeFilter(100 + 37.3 * i, 60 - 0.1 * i, 0.001 + 0.00001 * i)) :> _;
]])
file(CONFIGURE OUTPUT faust_modes.in CONTENT [[
#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>
<<includeIntrinsic>>
<<includeclass>>
void runFaustModes(float* input, float* output, int frames) {
    static mydsp modes = [] { mydsp made; made.init(48000); return made; }();
    modes.compute(frames, &input, &output);
}
]])
add_custom_command(OUTPUT faust_modes.cpp DEPENDS faust_modes.dsp faust_modes.in
                   COMMAND ${FAUST} -a faust_modes.in faust_modes.dsp -o faust_modes.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/faust_modes.cpp PROPERTIES COMPILE_OPTIONS "-O3;-w")
target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/faust_modes.cpp)
