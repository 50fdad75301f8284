#include "core/analysis/flaws.h"

#include "core/base/text.h"

namespace ringdown {
namespace {

/// Samples in flat tops at the signal's peak. A crest also rounds to a few equal samples, but is not reached steeply.
std::size_t clippedSamples(std::span<const double> signal) {
    const double peak = peakOf(signal);
    const auto atPeak = [&](std::size_t i) { return std::abs(signal[i]) > 0.9999 * peak; };
    std::size_t clipped = 0;
    std::size_t tops = 0;
    for (std::size_t i = 1; i < signal.size(); ++i) {
        std::size_t end = i;
        while (end < signal.size() && atPeak(end) && signal[end] == signal[i])
            ++end;
        if (end >= i + 2 && std::abs(signal[i] - signal[i - std::min<std::size_t>(i, 2)]) > 0.02 * peak) {
            clipped += end - i;
            ++tops;
        }
        i = std::max(i, end - 1);
    }
    return tops >= 3 ? clipped : 0;
}

/// The level between two shares of the signal's length.
double levelDbBetween(std::span<const double> signal, double from, double to) {
    const auto size = static_cast<double>(signal.size());
    const auto part =
        signal.subspan(static_cast<std::size_t>(from * size), static_cast<std::size_t>((to - from) * size));
    return powerToDb(energyOf(part) / static_cast<double>(part.size()));
}

/// A decay slows with time, as its fast modes die. One that speeds up while still loud was made to.
bool isFadedOut(std::span<const double> signal) {
    const double startDb = levelDbBetween(signal, 0, 0.1);
    const double earlyDb = levelDbBetween(signal, 0.2, 0.4);
    const double middleDb = levelDbBetween(signal, 0.5, 0.7);
    const double expectedDb = middleDb + (middleDb - earlyDb) * 1.3;
    return expectedDb > startDb - 40 && levelDbBetween(signal, 0.98, 1) < expectedDb - 15;
}

} // namespace

std::vector<std::string> findFlaws(const Sound& recording, std::span<const double> signal, const Region& region) {
    std::vector<std::string> flaws;
    std::size_t clipped = 0;
    for (const Samples& channel : recording.channels)
        clipped += clippedSamples(std::span(channel).subspan(region.first, region.length()));
    if (clipped > 0)
        flaws.push_back("the strike is clipped (" + std::to_string(clipped) +
                        " samples), so some modes may be distortion");

    signal = signal.subspan(region.first, region.length());
    const double seconds = static_cast<double>(signal.size()) / recording.sampleRateHz;
    const bool sustained = levelDbBetween(signal, 0.4, 0.8) > levelDbBetween(signal, 0, 0.4) - 1.5;
    if (sustained && seconds > 0.3)
        flaws.emplace_back("the sound does not die away like a struck object's, so modes may not describe it well");
    else if (isFadedOut(signal))
        flaws.emplace_back(
            "the recording seems to be faded out, which shortens decay times; end the region before the fade");
    if (region.first == 0 && std::abs(signal.front()) > 0.25 * peakOf(signal) && !sustained)
        flaws.emplace_back("the recording starts at full level, so its attack may be cut off");
    return flaws;
}

void removeOffset(Samples& signal) {
    // A smooth weighting, so that a ringing mode leaks nearly nothing into the mean.
    const auto meanOf = [](std::span<const double> part) {
        double sum = 0;
        double weights = 1e-300;
        for (std::size_t i = 0; i < part.size(); ++i) {
            const double arch = static_cast<double>(i + 1) * static_cast<double>(part.size() - i);
            sum += arch * arch * arch * part[i];
            weights += arch * arch * arch;
        }
        return sum / weights;
    };
    const std::size_t third = signal.size() / 3;
    const double middle = meanOf(std::span(signal).subspan(third, third));
    const double last = meanOf(std::span(signal).last(third));
    if (std::abs(last - middle) < 0.1 * std::abs(last) && std::abs(last) > 1e-5 * peakOf(signal))
        for (double& sample : signal)
            sample = std::abs(sample - last) < 1e-12 * std::abs(last) ? 0 : sample - last;
}

} // namespace ringdown
