#pragma once

#include "core/synthesis/block.h"

#include <memory>
#include <vector>

namespace ringdown {

/// A loop of noise for each band, with a mean square of 1 and nothing outside the band. Its envelope is nearly flat,
/// so that even a few milliseconds of it have the power that they are given.
struct NoiseCarriers {
    static constexpr std::size_t overlapFrames = 2 * blockFrames;

    std::vector<double> edgesHz;
    /// Each has its first overlapFrames again at its end. Neighbours differ in length, so that the whole never repeats.
    std::vector<std::vector<float>> loops;
};

/// For the bands below half the rate. They take some 30 ms to make, so the last few are kept.
std::shared_ptr<const NoiseCarriers> noiseCarriers(std::vector<double> edgesHz, double sampleRateHz);

} // namespace ringdown
