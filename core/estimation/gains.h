#pragma once

#include "core/base/progress.h"
#include "core/estimation/exponentials.h"

namespace ringdown {

/// A term for each pole that decays at a positive frequency, with the gains that together fit the signal best.
/// It takes thousands of poles, and the signal's length hardly adds to the cost.
std::vector<Exponential> fitDecayingPoles(std::span<const double> signal, std::span<const Complex> poles,
                                          const Progress& progress = {});

} // namespace ringdown
