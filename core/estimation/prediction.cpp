#include "core/estimation/prediction.h"

#include "core/estimation/lapack.h"
#include "core/estimation/polynomial.h"

namespace ringdown {
namespace {

template <class Scalar>
std::vector<Complex> polesOfDenominator(const std::vector<Scalar>& denominator, const Progress& progress) {
    return rootsOf(std::vector<Complex>(denominator.begin(), denominator.end()), progress);
}

/// From the first weights, which predict a sample from those before it.
template <class Scalar>
std::vector<Scalar> denominatorFrom(const std::vector<Scalar>& weights, std::size_t order) {
    std::vector<Scalar> denominator(order + 1, 1);
    std::transform(weights.data(), weights.data() + order, denominator.begin() + 1, std::negate());
    return denominator;
}

template <class Scalar>
std::vector<Scalar> pronyDenominator(std::span<const Scalar> signal, std::size_t order, const Progress& progress) {
    std::vector<const Scalar*> past;
    for (std::size_t delay = 1; delay <= order; ++delay)
        past.push_back(&signal[order - delay]);
    return denominatorFrom(weighColumns(past, signal.subspan(order), progress), order);
}

/// `length` samples of the input through 1 / denominator, after as many zeros as the filter has poles.
template <class Scalar>
std::vector<Scalar> throughPoles(std::span<const Scalar> input, const std::vector<Scalar>& denominator,
                                 std::size_t length) {
    const std::size_t order = denominator.size() - 1;
    std::vector<Scalar> output(length + 2 * order);
    std::copy(input.begin(), input.end(), &output[order]);
    for (std::size_t n = order; n < order + length; ++n) {
        if (std::norm(output[n]) < 1e-200) // subnormal numbers are slow
            output[n] = 0;
        const Scalar value = output[n];
        for (std::size_t k = 1; k <= order; ++k)
            output[n + k] -= denominator[k] * value;
    }
    output.resize(order + length);
    return output;
}

template <class Scalar>
double sumOfNorms(std::span<const Scalar> values) {
    double sum = 0;
    for (const Scalar value : values)
        sum += std::norm(value);
    return sum;
}

/// Whether an impulse response ends far louder than it began.
template <class Scalar>
bool runsAway(std::span<const Scalar> response) {
    return !(sumOfNorms(response) < 1e4 * sumOfNorms(response.first(response.size() * 2 / 3)));
}

/// Nearly the same magnitude response, with no growing pole.
template <class Scalar>
std::vector<Scalar> stabilised(const std::vector<Scalar>& denominator) {
    std::vector<Complex> poles = polesOfDenominator(denominator, {});
    for (Complex& pole : poles)
        pole /= std::max(std::norm(pole), 1.0);
    std::vector<Scalar> result;
    for (const Complex coefficient : polynomialWith(poles)) {
        if constexpr (std::is_same_v<Scalar, double>)
            result.push_back(coefficient.real());
        else
            result.push_back(coefficient);
    }
    return result;
}

} // namespace

std::vector<Complex> pronyPoles(std::span<const double> signal, std::size_t order, const Progress& progress) {
    return polesOfDenominator(pronyDenominator(signal, order, progress.part(0, 0.75)), progress.part(0.75, 1));
}

template <class Scalar>
std::optional<std::vector<Complex>> steiglitzMcBridePoles(std::span<const Scalar> signal, std::size_t order, int steps,
                                                          const Progress& progress) {
    const std::size_t length = signal.size();
    const std::vector<Scalar> impulse{1};
    const auto stage = [&](int step) { return progress.part(step / (steps + 1.0), (step + 1) / (steps + 1.0)); };
    std::vector<Scalar> denominator = pronyDenominator(signal, order, stage(0));
    std::vector<Scalar> best;
    double leastError = sumOfNorms(signal); // a step must do better than silence
    for (int step = 1; step <= steps && std::isfinite(sumOfNorms<Scalar>(denominator)); ++step) {
        std::vector<Scalar> response = throughPoles<Scalar>(impulse, denominator, length);
        if (runsAway<Scalar>(response)) {
            denominator = stabilised(denominator);
            response = throughPoles<Scalar>(impulse, denominator, length);
            if (runsAway<Scalar>(response))
                break;
        }
        // Filtering both sides by the last denominator makes the equation's error that of the impulse response.
        const std::vector<Scalar> filtered = throughPoles(signal, denominator, length);
        std::vector<const Scalar*> columns(2 * order);
        for (std::size_t k = 0; k < order; ++k) {
            columns[k] = &filtered[order - 1 - k];
            columns[order + k] = &response[order - k];
        }
        const std::vector<Scalar> weights = weighColumns(columns, std::span(filtered).subspan(order), stage(step));
        denominator = denominatorFrom(weights, order);

        std::vector<Scalar> miss = throughPoles(std::span(weights).subspan(order), denominator, length);
        std::transform(signal.begin(), signal.end(), &miss[order], &miss[order], std::minus());
        const double error = sumOfNorms<Scalar>(miss);
        const bool settled = std::abs(error - leastError) < 1e-6 * leastError;
        if (error < leastError) {
            leastError = error;
            best = denominator;
        }
        if (settled && !best.empty())
            break;
    }
    if (best.empty())
        return std::nullopt;
    return polesOfDenominator(best, {});
}

template std::optional<std::vector<Complex>> steiglitzMcBridePoles(std::span<const double>, std::size_t, int,
                                                                   const Progress&);
template std::optional<std::vector<Complex>> steiglitzMcBridePoles(std::span<const Complex>, std::size_t, int,
                                                                   const Progress&);

} // namespace ringdown
