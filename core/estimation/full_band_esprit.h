#pragma once

#include "core/estimation/lapack.h"

namespace ringdown {

/// ESPRIT on thousands of real samples, at orders up to a few hundred. An order counts poles, two for each partial.
class FullBandEsprit {
public:
    /// Finds the leading singular vectors of the signal's square Hankel matrix.
    FullBandEsprit(std::span<const double> signal, std::size_t highestOrder, const Progress& progress = {});

    /// Less than was asked for if the signal is short, or is a sum of fewer poles.
    std::size_t highestOrder() const { return vectors_.columns; }

    std::vector<Complex> poles(std::size_t order) const;

    /// As esterScores() in esprit.h, but each order's error follows from the last one's, with no least squares.
    std::vector<double> esterScores(const Progress& progress = {}) const;

private:
    DenseMatrix<double> vectors_;
    DenseMatrix<double> downUp_; ///< their shiftProduct(), whose corners are those of the lower orders
};

} // namespace ringdown
