#pragma once

#include "core/analysis/refined/model.h"

namespace ringdown {

/// Finds every mode that stands out from the noise, in rounds: look for candidates in the residual, fit them with the
/// rest, and drop what the fit can do without. `roundDone` sees the model after each round.
Model searchModes(const Target& target, std::optional<int> order, const Progress& progress,
                  const std::function<void(const Model&)>& roundDone);

/// One more round, for up to `most` modes where `wanted` says so, however faint they are to the ear.
void searchFurther(Model& model, const std::function<bool(Complex)>& wanted, std::size_t most, std::optional<int> order,
                   const Progress& progress);

/// A few more rounds, wherever the model still leaves a tenth of the strike and that is above the steady noise.
void searchUnmodelledBands(Model& model, std::optional<int> order, const Progress& progress);

} // namespace ringdown
