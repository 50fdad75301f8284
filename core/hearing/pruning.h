#pragma once

#include "core/bank/mode.h"

namespace ringdown {

// The published rules. They need no recording, change no number, and only switch modes off, each with its reason.

/// Keeps the modes that make up 99% of the energy in the critical band around each of them.
/// Sirdey et al., "ESPRIT in Gabor frames", section 3.5.
std::vector<Mode> pruneByBandEnergy(std::vector<Mode> modes, double durationSeconds);

/// Keeps the modes that are, in some slice of time, above the threshold of hearing and masked by no other.
/// Sirdey et al., "Gabor frames for the analysis of impact sounds using ESPRIT", section 3.6.
std::vector<Mode> pruneByMasking(std::vector<Mode> modes, double durationSeconds);

} // namespace ringdown
