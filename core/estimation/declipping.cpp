#include "core/estimation/declipping.h"

#include "core/estimation/cholesky.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ringdown {
namespace {

constexpr std::size_t highestPredictorOrder = 384;
constexpr std::size_t samplesPerRestoring = 256;

/// A crest also rounds to a few equal samples, but is not reached steeply.
std::size_t flatTopsAt(std::span<const double> signal, double level) {
    std::size_t tops = 0;
    for (std::size_t i = 1; i + 1 < signal.size(); ++i)
        if (signal[i] == level && signal[i + 1] == level && signal[i - 1] != level &&
            std::abs(level - signal[i - std::min<std::size_t>(i, 4)]) > 0.02 * std::abs(level))
            ++tops;
    return tops;
}

std::size_t longestRunIn(std::span<const std::size_t> indices) {
    std::size_t longest = 0;
    for (std::size_t first = 0, i = 0; i < indices.size(); ++i) {
        if (indices[i] - indices[first] != i - first)
            first = i;
        longest = std::max(longest, i + 1 - first);
    }
    return longest;
}

double productOf(const double* a, const double* b, std::size_t count) {
    return std::transform_reduce(a, a + count, b, 0.0);
}

/// The filter, whose first tap is 1, that best cancels each sample with the `order` after it.
Samples backwardPredictor(std::span<const double> signal, std::size_t order) {
    const std::size_t count = signal.size() - order;
    SquareMatrix gram(order);
    Samples right(order);
    for (std::size_t lag = 0; lag <= order; ++lag) {
        double sum = productOf(signal.data(), &signal[lag], count);
        if (lag > 0)
            right[lag - 1] = -sum;
        for (std::size_t i = 0; i + lag < order; ++i) {
            sum += signal[i + count] * signal[i + count + lag] - signal[i] * signal[i + lag];
            gram(i + lag, i) = gram(i, i + lag) = lag == 0 ? sum * (1 + 1e-9) : sum;
        }
    }
    factorColumns(gram, 0, order);
    Samples filter = solveFactored(gram, right);
    filter.insert(filter.begin(), 1);
    return filter;
}

/// The changes to the unknown samples that leave the least output from the filter, which fits after the last of them.
Samples interpolation(std::span<const double> signal, std::span<const double> recorded,
                      std::span<const std::size_t> unknown, const Samples& filter) {
    const std::size_t taps = filter.size();
    Samples errors(unknown.back() + 1);
    for (std::size_t n = 0; n < errors.size(); ++n)
        errors[n] = productOf(&signal[n], filter.data(), taps);
    Samples correlation(taps);
    for (std::size_t lag = 0; lag < taps; ++lag)
        correlation[lag] = productOf(filter.data(), &filter[lag], taps - lag);

    SquareMatrix normal(unknown.size());
    Samples right(unknown.size());
    for (std::size_t i = 0; i < unknown.size(); ++i) {
        const std::size_t reach = std::min(taps, unknown[i] + 1); // nothing is predicted before the start
        for (std::size_t k = 0; k < reach; ++k)
            right[i] -= filter[k] * errors[unknown[i] - k];
        for (std::size_t j = i; j < unknown.size() && unknown[j] - unknown[i] < taps; ++j) {
            const std::size_t lag = unknown[j] - unknown[i];
            normal(j, i) = normal(i, j) =
                reach + lag >= taps ? correlation[lag] : productOf(filter.data(), &filter[lag], reach);
        }
        // Where the sound is hard to predict, as in the attack, a sample is held nearer to what was recorded.
        const auto around = std::span(errors).subspan(unknown[i] - std::min<std::size_t>(unknown[i], 16));
        const double level = recorded[unknown[i]];
        const double ridge = 3e-4 * energyOf(around.first(std::min<std::size_t>(32, around.size()))) / (level * level);
        normal(i, i) += ridge;
        right[i] += ridge * (level - signal[unknown[i]]);
    }
    factorColumns(normal, 0, unknown.size());
    return solveFactored(normal, right);
}

} // namespace

std::vector<std::size_t> clippedSamples(std::span<const double> signal) {
    if (signal.empty())
        return {};
    const auto [lowest, highest] = std::ranges::minmax(signal);
    const std::size_t below = lowest < 0 ? flatTopsAt(signal, lowest) : 0;
    const std::size_t above = highest > 0 ? flatTopsAt(signal, highest) : 0;
    std::vector<std::size_t> clipped;
    for (std::size_t i = 0; below + above >= 3 && i < signal.size(); ++i)
        if ((below > 0 && signal[i] == lowest) || (above > 0 && signal[i] == highest))
            clipped.push_back(i);
    return clipped;
}

bool restoreClipped(std::span<double> signal, std::span<const std::size_t> clipped, const Progress& progress) {
    if (clipped.empty())
        return true;
    const std::size_t order = std::min(highestPredictorOrder, signal.size() / 8);
    constexpr std::size_t longestClippedStretch = 1 << 17;
    if (2 * longestRunIn(clipped) > order || clipped.back() + 2 * order > signal.size() ||
        clipped.back() - clipped.front() > longestClippedStretch)
        return false;

    const Samples recorded(signal.begin(), signal.begin() + static_cast<std::ptrdiff_t>(clipped.back() + 1));
    while (!clipped.empty()) {
        progress.throwIfCancelled();
        // The earlier half of a stretch is restored again with the next, when more is known of what comes before it.
        const std::size_t end = clipped.back() + 1;
        const std::size_t first = end - std::min(end, 2 * samplesPerRestoring);
        const std::span<double> stretch = signal.subspan(first, std::min(signal.size() - first, 8 * order + 512));
        std::vector<std::size_t> unknown(std::ranges::lower_bound(clipped, first), clipped.end());
        for (std::size_t& index : unknown)
            index -= first;
        // What is restored already is a better guide than what is clipped.
        const std::span<const double> settled = stretch.subspan(end - first);
        for (int pass = 0; pass < 4; ++pass) {
            const bool guided = pass == 0 && settled.size() > 4 * order;
            const Samples changes = interpolation(stretch, std::span(recorded).subspan(first), unknown,
                                                  backwardPredictor(guided ? settled : stretch, order));
            for (std::size_t i = 0; i < unknown.size(); ++i) {
                const double level = recorded[first + unknown[i]];
                const double times = (stretch[unknown[i]] + changes[i]) / level;
                stretch[unknown[i]] = level * (times > 1 ? std::min(times, 30.0) : 1);
            }
        }
        const std::size_t done = first == 0 ? 0 : end - samplesPerRestoring;
        clipped = clipped.first(std::ranges::lower_bound(clipped, done) - clipped.begin());
    }
    return true;
}

} // namespace ringdown
