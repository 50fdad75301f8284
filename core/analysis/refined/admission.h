#pragma once

#include "core/analysis/refined/model.h"

namespace ringdown {

/// Adds to the model up to `most` of the candidates: by turns, that which is worth the most against what the model and
/// those before it leave, until none promises to be worth keeping. Returns how many it added.
std::size_t admit(Model& model, std::span<const Complex> candidates, const Worth& worth, std::size_t most);

} // namespace ringdown
