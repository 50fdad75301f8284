#include "tests/support/listening.h"

#include "core/signal/fft.h"

namespace ringdown::test {
namespace {

double hannAt(std::size_t n, std::size_t size) {
    return 0.5 - 0.5 * std::cos(twoPi * (static_cast<double>(n) + 0.5) / static_cast<double>(size));
}

Samples hannPowers(const Samples& samples, std::size_t size) {
    RealFft fft(size);
    for (std::size_t n = 0; n < samples.size(); ++n)
        fft.samples()[n] = samples[n] * hannAt(n, samples.size());
    fft.forward();
    Samples powers;
    for (const Complex bin : fft.spectrum())
        powers.push_back(std::norm(bin));
    return powers;
}

} // namespace

Samples between(const Samples& samples, double fromSeconds, double toSeconds, double sampleRateHz) {
    const auto at = [&](double seconds) {
        return samples.data() + std::min(samples.size(), samplesIn(seconds, sampleRateHz));
    };
    return {at(fromSeconds), at(toSeconds)};
}

double amplitudeAt(const Samples& samples, double frequencyHz, double sampleRateHz) {
    Complex sum;
    for (std::size_t n = 0; n < samples.size(); ++n)
        sum += samples[n] *
               std::polar(hannAt(n, samples.size()), -twoPi * frequencyHz / sampleRateHz * static_cast<double>(n));
    return 4 * std::abs(sum) / static_cast<double>(samples.size());
}

std::vector<double> peaksHz(const Samples& samples, std::size_t count, double sampleRateHz) {
    const std::size_t size = fastFftSize(4 * samples.size());
    const Samples powers = hannPowers(samples, size);
    std::vector<std::pair<double, double>> peaks;
    const std::size_t reach = 16; // past the window's first side lobes
    for (std::size_t k = reach; k + reach < powers.size(); ++k) {
        if (std::max_element(&powers[k - reach], &powers[k + reach]) != &powers[k])
            continue;
        const double below = std::log(powers[k - 1] / powers[k]);
        const double above = std::log(powers[k + 1] / powers[k]);
        const double bin = static_cast<double>(k) + (below - above) / (2 * (below + above));
        peaks.emplace_back(powers[k], bin * sampleRateHz / static_cast<double>(size));
    }
    std::sort(peaks.rbegin(), peaks.rend());
    std::vector<double> frequencies;
    for (std::size_t i = 0; i < std::min(count, peaks.size()); ++i)
        frequencies.push_back(peaks[i].second);
    std::sort(frequencies.begin(), frequencies.end());
    frequencies.resize(count);
    return frequencies;
}

double bandPower(const Samples& samples, double lowHz, double highHz, double sampleRateHz) {
    const std::size_t size = fastFftSize(2 * samples.size());
    const Samples powers = hannPowers(samples, size);
    double sum = 0;
    for (std::size_t k = 0; k < powers.size(); ++k) {
        const double hz = static_cast<double>(k) * sampleRateHz / static_cast<double>(size);
        sum += hz >= lowHz && hz < highHz ? powers[k] : 0;
    }
    return 2 * sum / (0.375 * static_cast<double>(size * samples.size()));
}

double agreementDb(const Samples& wanted, const Samples& got) {
    Samples difference = wanted;
    difference.resize(std::max(wanted.size(), got.size()));
    for (std::size_t n = 0; n < got.size(); ++n)
        difference[n] -= got[n];
    return powerToDb(energyOf(wanted)) - powerToDb(energyOf(difference));
}

double worstClick(const Samples& samples) {
    double worst = 0;
    for (std::size_t n = 4; n < samples.size(); ++n)
        worst = std::max(worst, std::abs(samples[n] - 4 * samples[n - 1] + 6 * samples[n - 2] - 4 * samples[n - 3] +
                                         samples[n - 4]));
    return worst;
}

} // namespace ringdown::test
