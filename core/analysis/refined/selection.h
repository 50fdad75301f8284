#pragma once

#include "core/analysis/refined/model.h"

namespace ringdown {

/// Says which terms a selection concerns. The others stay in the fit, as part of the sound that is not asked for.
using Concern = std::function<bool(const FitTerm&)>;

/// Removes the modes that cannot be heard, refits the rest, and returns those removed.
std::vector<FitTerm> removeInaudible(Model& model, const Concern& concerns, const Progress& progress);

/// Removes the modes that are missed least, a few at a time with refits between, until `budget` are left.
std::vector<FitTerm> removeDownTo(std::size_t budget, Model& model, const Concern& concerns, const Progress& progress);

} // namespace ringdown
