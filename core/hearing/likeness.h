#pragma once

#include <span>

namespace ringdown {

/// The energy of `original` over that of its difference from `model`. The two have the same length.
double signalToResidualDb(std::span<const double> original, std::span<const double> model);

/// The mean difference in level over Bark bands and frames of time, where either sound is within 50 dB of the
/// original's loudest. Deaf to phase, so it also judges noise.
double bandErrorDb(std::span<const double> original, std::span<const double> model, double sampleRateHz);

} // namespace ringdown
