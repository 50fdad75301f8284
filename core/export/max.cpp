#include "core/export/source_text.h"

namespace ringdown {

/// A float sent to resonators~ rings each mode at that multiple of its gain, and its decay rate is our damping.
ExportFiles maxFiles(const ExportJob& job) {
    std::string text;
    for (const Mode& mode : soundingModes(job))
        text += decimal(mode.frequencyHz) + " " + decimal(std::abs(mode.amplitude)) + " " +
                decimal(mode.dampingPerSecond) + " ";
    text.back() = '\n';
    return {{job.fileName, text}};
}

} // namespace ringdown
