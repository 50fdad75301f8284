#pragma once

#include "core/analysis/refined/background.h"
#include "core/base/progress.h"
#include "core/estimation/group_fit.h"

namespace ringdown {

/// What a unit of squared error is worth where a mode lies, such that a mode worth less than 1 is not wanted.
using Worth = std::function<double(const FitTerm&)>;

/// Modes being fitted to a target, which must outlive them. A copy can be changed on its own.
class Model {
public:
    explicit Model(const Target& target) : target_(&target), background_(target) {}

    std::vector<FitTerm> terms;

    const Target& target() const { return *target_; }
    /// As of the last call of measureResidual().
    const Background& background() const { return background_; }

    Samples measureResidual();

    /// Refits all gains and exponents, in up to `sweeps` passes. Fewer, once nothing more is gained.
    void refine(int sweeps, const Progress& progress);

    /// Refines until the modes, taken apart, have little more energy than together.
    void settle(const Progress& progress);

    /// For each term, its worth times the error that its removal would add once the rest have adapted. Of terms that
    /// can stand in for each other, one keeps the whole score. Scores above `enough` are rough.
    std::vector<double> scores(const Worth& worth, double enough);

    /// Takes out the terms whose score is below `limit`, and returns them.
    std::vector<FitTerm> removeBelow(std::span<const double> scores, double limit);

    /// The standard error of each exponent's real and imaginary part, given the background.
    std::vector<Complex> exponentErrors() const;

private:
    /// Returns the terms' energy apart over their energy together.
    double updateRidges();

    const Target* target_;
    Background background_;
    double sharedRidge_ = 0;
    unsigned sweepsDone_ = 0;
};

} // namespace ringdown
