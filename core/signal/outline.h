#pragma once

#include "core/signal/sound.h"

namespace ringdown {

/// A signal, with the extremes of its blocks worked out ahead, so that an hour of it can be drawn at once.
class Outline {
public:
    struct Extremes {
        double lowest = 0;
        double highest = 0;
    };

    /// The samples must outlive it.
    Outline(std::span<const double> samples, double sampleRateHz);

    std::span<const double> samples() const { return samples_; }
    double sampleRateHz() const { return sampleRateHz_; }
    double durationSeconds() const { return static_cast<double>(samples_.size()) / sampleRateHz_; }
    double peak() const;
    /// Of samples `first` up to `end`. Zeros if there are none.
    Extremes extremes(std::size_t first, std::size_t end) const;

private:
    std::span<const double> samples_;
    double sampleRateHz_;
    std::vector<Extremes> blocks_;
};

} // namespace ringdown
