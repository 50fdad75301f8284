#pragma once

#include "core/estimation/group_fit.h"

#include <functional>

namespace ringdown {

/// The places of some terms in their list.
using Group = std::vector<std::size_t>;

/// One pass of a fit of all terms together, at a cost that grows little faster than their count. The terms are split
/// into small groups that hold the strongest overlaps; each group is fitted to what the rest leave, handed to `visit`,
/// and put back. Each `variant` cuts the weak overlaps elsewhere, so that none is ignored for long.
/// `visit` runs on several threads, and the result is the same for any count of them.
void sweep(const LaplaceTransform& signal, std::vector<FitTerm>& terms, unsigned variant,
           const std::function<void(GroupFit&, const Group&)>& visit);

std::vector<Exponential> exponentialsOf(std::span<const FitTerm> terms);

} // namespace ringdown
