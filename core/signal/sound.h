#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace ringdown {

/// Full scale is 1.
using Samples = std::vector<double>;

/// Channels of equal length.
struct Sound {
    double sampleRateHz = 44100;
    std::vector<Samples> channels;

    std::size_t frames() const { return channels.empty() ? 0 : channels.front().size(); }
    double durationSeconds() const { return static_cast<double>(frames()) / sampleRateHz; }
};

/// The signal that a bank describes: the mean of the channels, or the loudest channel where the mean would cancel.
Samples mixdown(const Sound& sound);

double energyOf(std::span<const double> samples);
double peakOf(std::span<const double> samples);

/// The count of samples nearest to a duration. A negative duration has none.
std::size_t samplesIn(double seconds, double sampleRateHz);

} // namespace ringdown
