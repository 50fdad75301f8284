#pragma once

#include <vector>

namespace ringdown {

/// What the modes leave of a strike, less the recording's steady hiss and hum: noise with an envelope in each band.
struct NoiseLayer {
    /// Band b is flat from bandEdgesHz[b] to bandEdgesHz[b + 1].
    std::vector<double> bandEdgesHz;
    /// From the onset, rising, and the first is 0. Levels run straight in dB between them, and stop after the last.
    std::vector<double> timesSeconds;
    /// levelsDb[band][time]: 10 log10 of the band's mean square, in the mean of the channels.
    std::vector<std::vector<double>> levelsDb;
    /// For each band, the side's power over the mid's: 0 is mono, and 1 is unrelated channels. Empty means mono.
    std::vector<double> widths;

    bool empty() const { return levelsDb.empty(); }
    bool operator==(const NoiseLayer&) const = default;
};

} // namespace ringdown
