#pragma once

#include "core/bank/controls.h"
#include "core/bank/mode.h"

namespace ringdown {

/// From -1 to 1, evenly spread, and the same on every machine for the same two numbers.
double scatter(std::uint32_t seed, std::uint64_t index);

/// How the hit with one seed differs from the bank. It allocates nothing, so a voice can make one as it starts.
class Variation {
public:
    Variation() = default;
    Variation(const Playing& playing, std::uint32_t seed);

    double frequencyRatio() const { return frequencyRatio_; }
    double dampingRatio() const { return dampingRatio_; }
    /// Over many hits its mean square is 1, so that varying a bank does not make it louder.
    double gain(ModeId id) const;

private:
    std::uint32_t seed_ = 0;
    double frequencyRatio_ = 1;
    double dampingRatio_ = 1;
    double reachNepers_ = 0;
    double meanGain_ = 1;
};

} // namespace ringdown
