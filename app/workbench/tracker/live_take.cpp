#include "app/workbench/tracker/live_take.h"

#include <numeric>
#include <utility>

namespace ringdown {

LiveTake::LiveTake(const std::string& deviceName, const TrackerLineup& lineup, LiveTracker::Sender sender)
    : tracker_(deviceName, lineup.front()) {
    compareWith(lineup);
    tracker_.start(std::move(sender), std::bind_front(&LiveTake::watch, this));
}

void LiveTake::change(const TrackerLineup& lineup) {
    tracker_.change(lineup.front());
    compareWith(lineup);
}

void LiveTake::compareWith(const TrackerLineup& lineup) {
    const std::scoped_lock lock(mutex_);
    if (compared_)
        fresh_.outputs[1].append(compared_->release());
    compared_.reset();
    if (lineup.size() > 1) {
        compared_ =
            std::make_unique<Tracker>(lineup[1], tracker_.device().sampleRateHz, tracker_.device().channelCount);
        compared_->skip(heardSamples_);
    }
}

void LiveTake::watch(std::span<const float> samples, const TrackerOutput& output) {
    const std::scoped_lock lock(mutex_);
    fresh_.outputs[0].append(output);
    if (compared_)
        fresh_.outputs[1].append(compared_->process(samples));
    const int channels = tracker_.device().channelCount;
    for (auto frame = samples.begin(); frame != samples.end(); frame += channels, ++heardSamples_)
        fresh_.mono.push_back(std::accumulate(frame, frame + channels, 0.0) / channels);
    for (const double sample : samples)
        fresh_.peak = std::max(fresh_.peak, std::abs(sample));
}

double LiveTake::collect(double keptSeconds) {
    std::unique_lock lock(mutex_);
    const Stretch fresh = std::exchange(fresh_, {});
    lock.unlock();

    const double rateHz = tracker_.device().sampleRateHz;
    kept_.mono.insert(kept_.mono.end(), fresh.mono.begin(), fresh.mono.end());
    const std::size_t surplus = kept_.mono.size() - std::min(kept_.mono.size(), samplesIn(keptSeconds, rateHz));
    kept_.mono.erase(kept_.mono.begin(), kept_.mono.begin() + static_cast<std::ptrdiff_t>(surplus));
    forgottenSamples_ += surplus;
    for (std::size_t i = 0; i < kept_.outputs.size(); ++i) {
        kept_.outputs[i].append(fresh.outputs[i]);
        std::erase_if(kept_.outputs[i].frames, [&](const PitchFrame& frame) {
            return frame.seconds * rateHz < static_cast<double>(forgottenSamples_);
        });
    }
    return fresh.peak;
}

std::shared_ptr<const TrackedWave> LiveTake::wave() const {
    const double rateHz = tracker_.device().sampleRateHz;
    return std::make_shared<TrackedWave>(
        TrackedWave{Outline(Sound{rateHz, {kept_.mono}}), static_cast<double>(forgottenSamples_) / rateHz});
}

} // namespace ringdown
