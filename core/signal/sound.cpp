#include "core/signal/sound.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ringdown {

Samples mixdown(const Sound& sound) {
    if (sound.channels.size() == 1)
        return sound.channels.front();
    const auto count = static_cast<double>(sound.channels.size());
    Samples mean(sound.frames());
    const Samples* loudest = &mean;
    double loudestEnergy = 0;
    double totalEnergy = 0;
    for (const Samples& channel : sound.channels) {
        for (std::size_t i = 0; i < mean.size(); ++i)
            mean[i] += channel[i] / count;
        const double energy = energyOf(channel);
        totalEnergy += energy;
        if (energy > loudestEnergy) {
            loudestEnergy = energy;
            loudest = &channel;
        }
    }
    // Unrelated channels sum to their total energy. Only channels in anti-phase fall 15 dB short of it.
    const bool cancels = energyOf(mean) * count * count < 0.03 * totalEnergy;
    if (cancels)
        return *loudest;
    return mean;
}

double energyOf(std::span<const double> samples) {
    return std::transform_reduce(samples.begin(), samples.end(), samples.begin(), 0.0);
}

double peakOf(std::span<const double> samples) {
    double peak = 0;
    for (const double sample : samples)
        peak = std::max(peak, std::abs(sample));
    return peak;
}

std::size_t samplesIn(double seconds, double sampleRateHz) {
    return static_cast<std::size_t>(std::llround(std::max(0.0, seconds * sampleRateHz)));
}

} // namespace ringdown
