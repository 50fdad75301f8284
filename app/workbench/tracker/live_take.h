#pragma once

#include "app/devices/live_tracker.h"
#include "widgets/tracker/tracker_scene.h"

namespace ringdown {

/// The settings of the method that plays, and of any that is shown beside it.
using TrackerLineup = std::vector<TrackerSettings>;

/// Listens to an input, and keeps all its events and its last seconds for the GUI thread to show.
class LiveTake {
public:
    /// Throws Error.
    LiveTake(const std::string& deviceName, const TrackerLineup& lineup, LiveTracker::Sender sender);

    /// Throws Error.
    void change(const TrackerLineup& lineup);
    void stop() { tracker_.stop(); }
    std::optional<std::string> fault() { return tracker_.fault(); }

    /// Takes in what has come since the last call, forgets what is older than `keptSeconds`, and gives its peak.
    double collect(double keptSeconds);
    std::shared_ptr<const TrackedWave> wave() const;
    const TrackerOutput& output(std::size_t method) const { return kept_.outputs.at(method); }

private:
    struct Stretch {
        Samples mono;
        std::array<TrackerOutput, 2> outputs;
        double peak = 0;
    };

    void watch(std::span<const float> samples, const TrackerOutput& output);
    void compareWith(const TrackerLineup& lineup);

    Stretch kept_;
    std::size_t forgottenSamples_ = 0;

    std::mutex mutex_; ///< for what the tracker's thread touches, which follows
    Stretch fresh_;
    std::size_t heardSamples_ = 0;
    std::unique_ptr<Tracker> compared_;

    LiveTracker tracker_; // last, so that it stops first
};

} // namespace ringdown
