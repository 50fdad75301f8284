#include "core/estimation/exponentials.h"

namespace ringdown {

Samples sumOf(std::span<const Exponential> terms, std::size_t length) {
    Samples sum(length);
    for (const Exponential& term : terms) {
        const Complex ratio = std::exp(term.exponent);
        Complex value = term.gain;
        for (std::size_t n = 0; n < length && std::norm(value) > 1e-24 * std::norm(term.gain); ++n, value *= ratio)
            sum[n] += value.real();
    }
    return sum;
}

} // namespace ringdown
