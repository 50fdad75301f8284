#pragma once

#include "core/bank/mode_bank.h"

namespace ringdown {

/// The frequency that a listener would name the modes by: the lowest that rings and is within 20 dB of the strongest.
/// Middle C if none is on.
double prominentHz(const std::vector<Mode>& modes);

/// The bank's root note, or else prominentHz(). It takes no account of controls: for the pitch that is heard, pass
/// shaped(bank). A key plays the bank with that pitch moved to the key's own.
double pitchHz(const ModeBank& bank);

} // namespace ringdown
