#pragma once

#include "core/signal/sound.h"

namespace ringdown {

/// The sample at which each strike of a take begins, in order. Only silence has none.
std::vector<std::size_t> findOnsets(std::span<const double> signal, double sampleRateHz);

} // namespace ringdown
