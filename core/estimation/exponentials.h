#pragma once

#include "core/signal/sound.h"
#include "core/signal/units.h"

namespace ringdown {

/// The real part of gain * exp(exponent * n), at sample n.
struct Exponential {
    Complex exponent;
    Complex gain;
};

/// The first `length` samples of their sum.
Samples sumOf(std::span<const Exponential> terms, std::size_t length);

} // namespace ringdown
