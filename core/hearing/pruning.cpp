#include "core/hearing/pruning.h"

#include "core/hearing/scales.h"

#include <numeric>

namespace ringdown {
namespace {

/// The enabled modes, by rising frequency.
std::vector<Mode*> enabledByFrequency(std::vector<Mode>& modes) {
    std::vector<Mode*> enabled;
    for (Mode& mode : modes)
        if (mode.enabled())
            enabled.push_back(&mode);
    std::stable_sort(enabled.begin(), enabled.end(), [](auto* a, auto* b) { return a->frequencyHz < b->frequencyHz; });
    return enabled;
}

/// The places in `sorted` of the modes in the critical band around `centreHz`.
std::vector<std::size_t> criticalBand(const std::vector<Mode*>& sorted, double centreHz) {
    const double reachHz = criticalBandwidthHz(centreHz) / 2;
    const auto placeOf = [&](double hz) {
        return std::partition_point(sorted.begin(), sorted.end(), [hz](auto* mode) { return mode->frequencyHz < hz; }) -
               sorted.begin();
    };
    std::vector<std::size_t> places(placeOf(centreHz + reachHz) - placeOf(centreHz - reachHz));
    std::iota(places.begin(), places.end(), placeOf(centreHz - reachHz));
    return places;
}

/// The middle of each slice of time. Levels run straight in dB, so later slices can be longer.
std::vector<double> sliceTimes(double durationSeconds) {
    std::vector<double> times{0.0025};
    while (times.back() < durationSeconds)
        times.push_back(times.back() + std::max(0.005, 0.15 * times.back()));
    times.back() = std::min(times.back(), durationSeconds);
    return times;
}

double levelDbAt(const Mode& mode, double seconds) {
    return amplitudeToDb(mode.amplitude) - 60 * seconds / t60Seconds(mode.dampingPerSecond);
}

/// How far below a masker a tone in its critical band is hidden.
double maskingDropDb(double barksAboveMasker) {
    return 4 + (barksAboveMasker < 0 ? -18 * barksAboveMasker : 22 * barksAboveMasker);
}

/// A mode this close to a louder one is not hidden by it: it makes it beat, by more than a decibel.
bool makesItBeat(const Mode& mode, const Mode& masker, double dbBelowMasker) {
    const double apartHz = std::abs(mode.frequencyHz - masker.frequencyHz);
    return apartHz < 15 && dbBelowMasker < 24 && apartHz * t60Seconds(mode.dampingPerSecond) > 1;
}

} // namespace

std::vector<Mode> pruneByBandEnergy(std::vector<Mode> modes, double durationSeconds) {
    const std::vector<Mode*> sorted = enabledByFrequency(modes);
    std::vector<double> energies;
    energies.reserve(sorted.size());
    for (const Mode* mode : sorted)
        energies.push_back(mode->energy(durationSeconds));

    for (std::size_t i = 0; i < sorted.size(); ++i) {
        double total = 0;
        double stronger = 0;
        for (const std::size_t j : criticalBand(sorted, sorted[i]->frequencyHz)) {
            total += energies[j];
            if (energies[j] > energies[i] || (energies[j] == energies[i] && j < i))
                stronger += energies[j];
        }
        if (stronger >= 0.99 * total)
            sorted[i]->offReason = OffReason::WeakInBand;
    }
    return modes;
}

std::vector<Mode> pruneByMasking(std::vector<Mode> modes, double durationSeconds) {
    const std::vector<Mode*> sorted = enabledByFrequency(modes);
    const std::vector<double> times = sliceTimes(durationSeconds);
    std::vector<std::vector<double>> levelsDb(sorted.size());
    std::vector<double> barks;
    double loudestDb = silenceDb;
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        for (const double seconds : times)
            levelsDb[i].push_back(levelDbAt(*sorted[i], seconds));
        barks.push_back(hzToBark(sorted[i]->frequencyHz));
        loudestDb = std::max(loudestDb, levelsDb[i].front());
    }

    std::vector<std::vector<bool>> masked(sorted.size(), std::vector<bool>(times.size()));
    for (std::size_t masker = 0; masker < sorted.size(); ++masker) {
        for (const std::size_t i : criticalBand(sorted, sorted[masker]->frequencyHz)) {
            const double dropDb = maskingDropDb(barks[i] - barks[masker]);
            for (std::size_t slice = 0; slice < times.size(); ++slice) {
                const double belowDb = levelsDb[masker][slice] - levelsDb[i][slice];
                if (belowDb > dropDb && !makesItBeat(*sorted[i], *sorted[masker], belowDb))
                    masked[i][slice] = true;
            }
        }
    }

    // The paper puts the threshold's lowest point at the smallest 16-bit step. Here the loudest mode stands for full
    // scale, so that a quiet recording keeps the same modes as a loud one.
    const double quietestDb = loudestDb + amplitudeToDb(1.0 / 32768);
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        const double thresholdDb = quietestDb + hearingThresholdDb(sorted[i]->frequencyHz);
        bool heard = false;
        for (std::size_t slice = 0; slice < times.size(); ++slice)
            heard = heard || (levelsDb[i][slice] > thresholdDb && !masked[i][slice]);
        if (!heard)
            sorted[i]->offReason = levelsDb[i].front() > thresholdDb ? OffReason::Masked : OffReason::BelowHearing;
    }
    return modes;
}

} // namespace ringdown
