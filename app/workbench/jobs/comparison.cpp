#include "app/workbench/jobs/comparison.h"

#include "core/hearing/likeness.h"
#include "core/synthesis/render.h"

namespace ringdown {
namespace {

std::span<const double> analysedPart(const ModeBank& bank, const Outline& recording) {
    const std::span<const double> all = recording.samples();
    const auto rest = all.subspan(std::min(samplesIn(bank.onsetSeconds, recording.sampleRateHz()), all.size()));
    return rest.first(std::min(samplesIn(bank.durationSeconds.value_or(10), recording.sampleRateHz()), rest.size()));
}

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

Spectrogram modelSpectrogram(const ModeBank& bank, const SpectrogramGrid& grid, const Progress& progress) {
    constexpr double beyondEdgeSeconds = 0.4;
    const double seconds = std::max(grid.endSeconds - bank.onsetSeconds, 0.0) + beyondEdgeSeconds;
    const Sound sound = render(bank, {.durationSeconds = seconds, .channelCount = 1});
    return fromOnset(sound.channels.front(), sound.sampleRateHz, bank.onsetSeconds, grid, progress);
}

Spectrogram residualSpectrogram(const ModeBank& bank, const Outline& recording, const SpectrogramGrid& grid,
                                const Progress& progress) {
    const std::span<const double> original = analysedPart(bank, recording);
    Samples residual = plainModes(bank, recording.sampleRateHz(), original.size());
    std::ranges::transform(original, residual, residual.begin(), std::minus());
    return fromOnset(residual, recording.sampleRateHz(), bank.onsetSeconds, grid, progress);
}

double matchDb(const ModeBank& bank, const Outline& recording) {
    const std::span<const double> original = analysedPart(bank, recording);
    return signalToResidualDb(original, plainModes(bank, recording.sampleRateHz(), original.size()));
}

} // namespace ringdown
