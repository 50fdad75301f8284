#pragma once

#include "core/analysis/survey.h"

#include <string>

namespace ringdown {

/// What about a region of a recording will make its modes less true, in words for the user. `signal` is its mixdown.
std::vector<std::string> findFlaws(const Sound& recording, std::span<const double> signal, const Region& region);

/// Takes out a constant offset, which no mode can stand for. A signal without one is left exactly as it is.
void removeOffset(Samples& signal);

} // namespace ringdown
