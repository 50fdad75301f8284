#pragma once

#include "core/signal/sound.h"

#include <functional>
#include <string>

namespace ringdown::test {

// For benchmarks alone: no test depends on a time or a size in memory.

/// The shortest of some runs, which is the least disturbed.
double bestSecondsOf(int runs, const std::function<void()>& job);

/// The most memory that `ringdown-cli analyze` holds while it analyses the sound with these flags.
double peakMegabytesOfAnalysis(const Sound& sound, const std::vector<std::string>& flags);

} // namespace ringdown::test
