#pragma once

#include "core/estimation/exponentials.h"

#include <memory>

namespace ringdown {

/// Correlates one signal with any decaying exponential, in a time that does not depend on its length, to about 1e-10
/// of the signal's size. It is the non-uniform FFT of Dutt and Rokhlin, "Fast Fourier transforms for nonequispaced
/// data", at complex frequencies: an exponential that decays little over a block is a few of that block's channels.
class LaplaceTransform {
public:
    /// The signal must outlive this.
    explicit LaplaceTransform(std::span<const double> signal);

    std::size_t length() const { return signal_.size(); }

    /// For a real part of 0 or less, and an imaginary part from 0 to pi.
    Correlation at(Complex exponent) const;

private:
    /// The spectra of the signal's first blocks of one size.
    struct Level {
        std::size_t blockLength = 0;
        std::size_t blocks = 0;
        std::vector<std::vector<double>> spectra; ///< for each block: the real parts, then the imaginary parts
    };

    Correlation fromLevel(const Level& level, Complex exponent) const;
    Correlation directly(Complex exponent) const;

    std::span<const double> signal_;
    std::vector<Level> levels_; ///< longest blocks first
};

} // namespace ringdown
