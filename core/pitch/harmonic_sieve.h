#pragma once

#include <span>

namespace ringdown {

/// A partial as a witness to the fundamental.
struct Witness {
    double frequencyHz = 0;
    double spreadHz = 0; ///< the standard error of its frequency
    double trust = 0;    ///< the chance that it belongs to the note, and not to the pick, the body or noise
};

struct HarmonicFit {
    double fundamentalHz = 0;
    /// The log of how much likelier the partials are under this fundamental than under the next best account of
    /// them: another note, or chance. 0 if that is the likelier.
    double logOdds = 0;
};

/// The fundamental that explains the partials best. They must come with the most trusted first.
HarmonicFit sieveHarmonics(std::span<const Witness> partials, double lowestHz, double highestHz);

} // namespace ringdown
