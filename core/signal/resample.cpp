#include "core/signal/resample.h"

#include "core/base/error.h"

#include <soxr.h>

namespace ringdown {

Sound resampled(const Sound& sound, double sampleRateHz) {
    if (sampleRateHz == sound.sampleRateHz)
        return sound;
    const soxr_io_spec_t io = soxr_io_spec(SOXR_FLOAT64_I, SOXR_FLOAT64_I);
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    Sound result{sampleRateHz, {}};
    for (const Samples& channel : sound.channels) {
        Samples& output = result.channels.emplace_back(samplesIn(sound.durationSeconds(), sampleRateHz));
        if (output.empty())
            continue;
        if (const soxr_error_t error =
                soxr_oneshot(sound.sampleRateHz, sampleRateHz, 1, channel.data(), channel.size(), nullptr,
                             output.data(), output.size(), nullptr, &io, &quality, nullptr))
            throw Error(std::string("cannot resample: ") + error);
    }
    return result;
}

} // namespace ringdown
