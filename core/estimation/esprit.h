#pragma once

#include "core/estimation/subspace.h"

namespace ringdown {

/// Total-least-squares ESPRIT on the first `order` vectors: the poles z of a signal that is a sum of z^n.
/// Roy and Kailath, "ESPRIT: estimation of signal parameters via rotational invariance techniques".
std::vector<Complex> espritPoles(const Subspace& subspace, std::size_t order);

/// J(p) for each order p from 1 to the subspace's size: the inverse of the squared error in its shift invariance.
/// Badeau, David and Richard, "A new perturbation analysis for signal enumeration in rotational invariance techniques".
std::vector<double> esterScores(const Subspace& subspace);

/// The order with the highest score, or 0 for an empty subspace.
std::size_t esterOrder(const Subspace& subspace);

/// The amplitudes that bring the sum of amplitude * pole^n closest to the signal. Poles may grow.
std::vector<Complex> fitAmplitudes(std::span<const Complex> signal, std::span<const Complex> poles);

} // namespace ringdown
