#include "core/synthesis/reference.h"

namespace ringdown {

Sound analysedPart(const ModeBank& bank, const Sound& recording) {
    const std::size_t first = std::min(samplesIn(bank.onsetSeconds, recording.sampleRateHz), recording.frames());
    const std::size_t count =
        std::min(recording.frames() - first, samplesIn(bank.durationSeconds.value_or(120), recording.sampleRateHz));
    Sound part{recording.sampleRateHz};
    for (const Samples& channel : recording.channels)
        part.channels.emplace_back(channel.data() + first, channel.data() + first + count);
    return part;
}

ModeBank bareModes(const ModeBank& bank) {
    return {bank.name, bank.sampleRateHz, bank.onsetSeconds, bank.durationSeconds, bank.channelCount, bank.modes};
}

} // namespace ringdown
