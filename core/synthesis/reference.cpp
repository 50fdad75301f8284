#include "core/synthesis/reference.h"

namespace ringdown {
namespace {

std::pair<std::size_t, std::size_t> analysedFrames(const ModeBank& bank, const Tape& recording) {
    const auto framesIn = [&](double seconds) {
        return samplesIn(std::min(seconds, recording.durationSeconds()), recording.sampleRateHz());
    };
    const std::size_t first = framesIn(bank.onsetSeconds);
    return {first, first + framesIn(std::min(bank.durationSeconds.value_or(120), 120.0))};
}

} // namespace

Sound analysedPart(const ModeBank& bank, const Tape& recording) {
    const auto [first, end] = analysedFrames(bank, recording);
    return recording.part(first, end);
}

Samples analysedMix(const ModeBank& bank, const Tape& recording) {
    const auto [first, end] = analysedFrames(bank, recording);
    return recording.mix(first, end);
}

ModeBank bareModes(const ModeBank& bank) {
    return {bank.name, bank.sampleRateHz, bank.onsetSeconds, bank.durationSeconds, bank.channelCount, bank.modes};
}

} // namespace ringdown
