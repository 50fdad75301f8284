#pragma once

#include "core/bank/mode.h"

namespace ringdown {

/// A mode's gain in one of `count` channels, which need not be as many as its own. A single channel has the mode's four
/// numbers. Otherwise its channels are dealt out in turn, and those that meet are averaged.
inline Complex gainInChannel(const Mode& mode, std::size_t channel, std::size_t count) {
    const std::vector<Complex>& gains = mode.channelGains;
    if (count == 1 || gains.empty())
        return 1;
    Complex sum = 0;
    double terms = 0;
    for (std::size_t own = channel % gains.size(); own < gains.size(); own += count) {
        sum += gains[own];
        ++terms;
    }
    return sum / terms;
}

} // namespace ringdown
