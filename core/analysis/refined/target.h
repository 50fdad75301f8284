#pragma once

#include "core/estimation/laplace.h"
#include "core/hearing/audibility.h"

namespace ringdown {

/// The sound that a model is fitted to, in every form that the fit consults.
struct Target {
    std::span<const double> signal;
    double energy = 0;
    LaplaceTransform transform;
    BandGrid grid;
    BandCells powers;
    std::vector<double> bandEnergies;
    Audibility audibility;

    double sampleRateHz() const { return grid.sampleRateHz; }
    /// The signal's energy in the bands that a mode covers.
    double energyAround(Complex exponent) const;
};

/// The signal must outlive the target.
Target makeTarget(std::span<const double> signal, double sampleRateHz);

} // namespace ringdown
