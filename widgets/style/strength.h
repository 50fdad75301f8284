#pragma once

#include "core/bank/mode_bank.h"

namespace ringdown {

// How much a mode counts in its bank, which decides how boldly every view draws it.

inline double energyDb(const ModeBank& bank, const Mode& mode) {
    return powerToDb(mode.energy(bank.durationSeconds.value_or(10)));
}

/// Of the modes that are on.
inline double strongestEnergyDb(const ModeBank& bank) {
    double strongestDb = silenceDb;
    for (const Mode& mode : bank.modes)
        if (mode.enabled())
            strongestDb = std::max(strongestDb, energyDb(bank, mode));
    return strongestDb;
}

/// From 0 for a mode that hardly counts to 1 for the strongest.
inline double strengthOf(double dbAboveStrongest) {
    constexpr double depthDb = 50;
    return std::clamp(1 + dbAboveStrongest / depthDb, 0.0, 1.0);
}

} // namespace ringdown
