#pragma once

#include "core/pitch/trace.h"
#include "core/signal/outline.h"

namespace ringdown {

/// The sound that was tracked, in one channel: a whole recording, or the last seconds of an input.
struct TrackedWave {
    TrackedWave(Samples mono, double sampleRateHz, double fromSeconds = 0)
        : samples(std::move(mono)), outline(samples, sampleRateHz), startSeconds(fromSeconds) {}
    TrackedWave(const TrackedWave&) = delete; // the outline points into the samples

    double endSeconds() const { return startSeconds + outline.durationSeconds(); }

    Samples samples;
    Outline outline;
    double startSeconds;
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
