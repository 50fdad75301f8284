#pragma once

#include "core/bank/mode.h"
#include "core/bank/noise_layer.h"

#include <string>

namespace ringdown {

constexpr std::size_t mostModes = 10000;

/// A struck object: everything that is needed to hear it, and nothing of the recording.
struct ModeBank {
    std::string name;
    double sampleRateHz = 44100;
    /// Where time 0 of the modes falls in the recording, on one of its samples.
    double onsetSeconds = 0;
    /// The length of the recording that was analysed, if there was one.
    std::optional<double> durationSeconds;
    int channelCount = 1;
    std::vector<Mode> modes;
    NoiseLayer noise;

    std::size_t enabledCount() const;
    bool operator==(const ModeBank&) const = default;
};

/// Gives a new id to each mode whose id is 0 or is taken by an earlier one.
void assignIds(std::vector<Mode>& modes);

} // namespace ringdown
