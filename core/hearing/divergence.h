#pragma once

#include <span>

namespace ringdown {

/// The symmetric Itakura-Saito divergence of two sounds of one length: 0 for the same sound, and about half of the
/// mean ratio of their Gabor coefficients once they differ much. A quiet part counts as much as a loud one.
/// Sirdey et al., "Gabor frames for the analysis of impact sounds using ESPRIT", appendix 8.2, gives no value for its
/// regularising term. Here that lies 96 dB below the original's strongest coefficient.
double itakuraSaitoDivergence(std::span<const double> original, std::span<const double> model);

} // namespace ringdown
