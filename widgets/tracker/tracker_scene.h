#pragma once

#include "core/pitch/trace.h"
#include "core/signal/outline.h"

namespace ringdown {

/// The sound that was tracked: a whole recording, or the last seconds of an input.
struct TrackedWave {
    Outline outline;
    double startSeconds = 0;

    double endSeconds() const { return startSeconds + outline.tape().durationSeconds(); }
};

/// What one method's plots show.
struct TrackerScene {
    std::shared_ptr<const TrackedWave> wave; ///< null while there is nothing to show
    std::shared_ptr<const std::vector<PitchFrame>> frames = std::make_shared<std::vector<PitchFrame>>();
    std::vector<TrackedNote> notes;
    TrackerSettings settings;
    bool live = false;
};

} // namespace ringdown
