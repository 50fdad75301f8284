#pragma once

#include "core/signal/gabor.h"

namespace ringdown {

enum class Method { Refined, Gabor, EspritMax, EspritEster, Stmcb, Fzarma };
enum class Pruning { Auto, Masking, Bands, None };
enum class Repair { Clipping, All, None };

constexpr int mostFullBandSamples = 1 << 14;

/// What is left unset is chosen from the recording.
struct AnalysisSettings {
    Method method = Method::Refined;
    Pruning pruning = Pruning::Auto;
    std::optional<int> maxModes;

    /// The region, in seconds of the recording. It runs from the first strike up to the next.
    std::optional<double> startSeconds;
    std::optional<double> endSeconds;

    /// Gabor channels that the user chose, rising. Modes then come from these alone; otherwise from the peaks.
    std::optional<std::vector<int>> pickedChannels;
    double peakThresholdDb = 6;

    WindowShape window = WindowShape::BlackmanHarris;
    std::optional<int> windowLength;
    std::optional<int> hop;
    std::optional<int> channelCount;
    std::optional<int> order;
    std::optional<int> fullBandSamples;

    Repair repair = Repair::Clipping;

    bool operator==(const AnalysisSettings&) const = default;
};

/// Every setting but the picked channels.
const std::vector<Setting<AnalysisSettings>>& analysisSettings();

/// Reads a list of channels such as "12,40-44". Throws Error.
std::vector<int> parseChannelList(std::string_view text);

} // namespace ringdown
