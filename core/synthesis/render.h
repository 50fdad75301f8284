#pragma once

#include "core/bank/mode_bank.h"
#include "core/signal/sound.h"

namespace ringdown {

struct RenderOptions {
    std::optional<double> sampleRateHz;    ///< the bank's by default
    std::optional<double> durationSeconds; ///< until the sound has died away by default
};

/// One strike, from the onset, at the recording's level.
Sound render(const ModeBank& bank, const RenderOptions& options = {});

} // namespace ringdown
