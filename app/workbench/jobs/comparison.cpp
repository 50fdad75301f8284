#include "app/workbench/jobs/comparison.h"

#include "core/hearing/likeness.h"
#include "core/synthesis/reference.h"
#include "core/synthesis/render.h"

namespace ringdown {
namespace {

constexpr double beyondEdgeSeconds = 0.4; // half of the longest window

Samples plainModes(const ModeBank& bank, double sampleRateHz, std::size_t length) {
    if (length == 0)
        return {};
    const ModeBank plain{.sampleRateHz = sampleRateHz, .channelCount = bank.channelCount, .modes = bank.modes};
    Sound sound = render(plain, {.durationSeconds = static_cast<double>(length) / sampleRateHz, .channelCount = 1});
    sound.channels.front().resize(length);
    return std::move(sound.channels.front());
}

Spectrogram fromOnset(const Samples& signal, double sampleRateHz, double onsetSeconds, const SpectrogramGrid& grid,
                      const Progress& progress) {
    SpectrogramGrid shifted = grid;
    shifted.startSeconds -= onsetSeconds;
    shifted.endSeconds -= onsetSeconds;
    return {grid, spectrogram(signal, sampleRateHz, shifted, progress).levelsDb};
}

} // namespace

Spectrogram originalSpectrogram(const Tape& recording, const SpectrogramGrid& grid, const Progress& progress) {
    const double rateHz = recording.sampleRateHz();
    const std::size_t first = samplesIn(grid.startSeconds - beyondEdgeSeconds, rateHz);
    return fromOnset(recording.mix(first, samplesIn(grid.endSeconds + beyondEdgeSeconds, rateHz)), rateHz,
                     static_cast<double>(first) / rateHz, grid, progress);
}

Spectrogram modelSpectrogram(const ModeBank& bank, const SpectrogramGrid& grid, const Progress& progress) {
    const double seconds = std::max(grid.endSeconds - bank.onsetSeconds, 0.0) + beyondEdgeSeconds;
    const Sound sound = render(bank, {.durationSeconds = seconds, .channelCount = 1});
    return fromOnset(sound.channels.front(), sound.sampleRateHz, bank.onsetSeconds, grid, progress);
}

Spectrogram residualSpectrogram(const ModeBank& bank, const Tape& recording, const SpectrogramGrid& grid,
                                const Progress& progress) {
    const Samples original = analysedMix(bank, recording);
    Samples residual = plainModes(bank, recording.sampleRateHz(), original.size());
    std::ranges::transform(original, residual, residual.begin(), std::minus());
    return fromOnset(residual, recording.sampleRateHz(), bank.onsetSeconds, grid, progress);
}

double matchDb(const ModeBank& bank, const Tape& recording) {
    const Samples original = analysedMix(bank, recording);
    return signalToResidualDb(original, plainModes(bank, recording.sampleRateHz(), original.size()));
}

} // namespace ringdown
