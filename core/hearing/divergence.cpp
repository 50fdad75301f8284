#include "core/hearing/divergence.h"

#include "core/signal/fft.h"
#include "core/signal/window.h"

namespace ringdown {

double itakuraSaitoDivergence(std::span<const double> original, std::span<const double> model) {
    // The paper's window and channels. Its hop of 32 would only repeat the terms of the mean.
    constexpr std::ptrdiff_t size = 2048;
    constexpr std::ptrdiff_t hop = 256;
    const Samples window = makeWindow(WindowShape::BlackmanHarris, size);
    const auto coefficients = [&window](RealFft& fft, std::span<const double> signal, std::ptrdiff_t centre) {
        for (std::ptrdiff_t i = 0, n = centre - size / 2; i < size; ++i, ++n)
            fft.samples()[(n + size) % size] = n >= 0 && n < std::ssize(signal) ? window[i] * signal[n] : 0;
        fft.forward();
        return fft.spectrum();
    };
    RealFft originalFft(size);
    RealFft modelFft(size);

    double strongestPower = 1e-200;
    for (std::ptrdiff_t centre = 0; centre < std::ssize(original); centre += hop)
        for (const Complex value : coefficients(originalFft, original, centre))
            strongestPower = std::max(strongestPower, std::norm(value));
    const double lambda = std::sqrt(strongestPower) * dbToAmplitude(-96);

    double sum = 0;
    double count = 0;
    for (std::ptrdiff_t centre = 0; centre < std::ssize(original); centre += hop) {
        const std::span<const Complex> a = coefficients(originalFft, original, centre);
        const std::span<const Complex> b = coefficients(modelFft, model, centre);
        // The two end channels are real, so they pass through -lambda, where the ratio has no mean.
        for (std::size_t channel = 1; channel + 1 < a.size(); ++channel) {
            const double ratio = std::sqrt(std::norm(a[channel] + lambda) / std::norm(b[channel] + lambda));
            sum += (ratio + 1 / ratio) / 2 - 1; // the logarithms of the two directions cancel
            ++count;
        }
    }
    return count > 0 ? sum / count : 0;
}

} // namespace ringdown
