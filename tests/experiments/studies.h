#pragma once

#include "tests/experiments/chart.h"

namespace ringdown::experiments {

// Each makes `runs` seeded signals at each of the given values, the same for every method. An error is the root mean
// square over the runs. Of a lone partial the charts are of frequency, damping and amplitude, in that order.

using Values = std::vector<double>;

// Sirdey et al., "ESPRIT in Gabor frames", section 4.

Figure errorAgainstSnr(const Values& snrsDb, int runs);
Figure errorAgainstDamping(const Values& dampingsPerSecond, int runs);

// Sirdey et al., "Gabor frames for the analysis of impact sounds using ESPRIT", section 4.

Figure errorAgainstVariance(const Values& variances, int runs);
/// A chart for 1500 samples and one for 4500, of how many partials come back right to 1 Hz and 1 per second.
Figure resolvedAgainstCount(const Values& counts, int runs);
Figure errorAgainstHorizon(const Values& lengths, int runs);
/// For the noise in a channel of a frame with these ratios of window to hop.
Figure errorAgainstColour(const Values& redundancies, int runs);

} // namespace ringdown::experiments
