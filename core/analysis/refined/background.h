#pragma once

#include "core/analysis/refined/target.h"

#include <optional>

namespace ringdown {

/// What a model leaves of its target, as the noise that a mode has to stand out from. Densities are given as the
/// variance of white noise that is as dense. Before there is a model, only the limit of the arithmetic is known.
class Background {
public:
    explicit Background(const Target& target);
    Background(const Target& target, std::span<const double> residual);

    /// The recording's steady noise, at a frequency in radians per sample. Narrow peaks are no part of it.
    double steadyDensity(double frequency) const;
    /// All that is left where and while a mode rings: steady noise, the strike's own noise, and modes too weak to list.
    double density(Complex exponent) const;
    bool isMeasured() const { return densities_.has_value(); }
    /// The share of the target's energy that is neither modelled nor steady noise.
    double unexplainedShare() const { return unexplainedShare_; }

private:
    double roundingDensity_;
    double unexplainedShare_ = 1;
    std::vector<double> steadyDensities_{0};
    std::optional<ModeAverage> densities_;
};

} // namespace ringdown
